// Devices in one process know nothing of each other, in turns or on threads.
#include <pthread.h>

#include "tests/support/bench.h"
#include "tests/support/traffic.h"

enum { MAX_DEVICES = 200, ROUNDS = 8, STEPS = 25 };

struct member {
    comseg *device;
    struct traffic traffic;
    uint64_t digest;
};

static struct member members[MAX_DEVICES];

static void create(struct member *member, comseg_engine engine, unsigned index) {
    static const char *const chips[] = {"nju6645", "apu0066", "gp1128", "upd16681", "upd16681a"};
    comseg_config config = {
        .size = sizeof config, .chip = chips[index % COUNT_OF(chips)], .engine = engine};
    *member = (struct member){.device = comseg_create_from(&config, NULL)};
    assert_non_null(member->device);
    traffic_init(&member->traffic, member->device, index, 0);
}

static void take_turn(struct member *member) {
    member->digest = traffic_digest(member->device, &member->traffic, STEPS, member->digest);
}

static void *take_all_turns(void *member) {
    for (int round = 0; round < ROUNDS; round++)
        take_turn(member);
    return NULL;
}

static void run_in_turns(unsigned count) {
    for (int round = 0; round < ROUNDS; round++)
        for (unsigned i = 0; i < count; i++)
            take_turn(&members[i]);
}

static void run_on_threads(unsigned count) {
    pthread_t threads[MAX_DEVICES];
    for (unsigned i = 0; i < count; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, take_all_turns, &members[i]), 0);
    for (unsigned i = 0; i < count; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
}

static void expect_same_as_alone(comseg_engine engine, unsigned count, void (*run)(unsigned)) {
    for (unsigned i = 0; i < count; i++)
        create(&members[i], engine, i);
    run(count);
    for (unsigned i = 0; i < count; i++)
        comseg_destroy(members[i].device);
    for (unsigned i = 0; i < count; i++) {
        struct member alone;
        trying("device %u", i);
        create(&alone, engine, i);
        take_all_turns(&alone);
        comseg_destroy(alone.device);
        expect_equal(members[i].digest, alone.digest);
    }
}

static void two_hundred_fw_devices_take_turns(void **state) {
    (void)state;
    expect_same_as_alone(COMSEG_ENGINE_FW, MAX_DEVICES, run_in_turns);
}

static void twenty_fw_devices_run_on_threads(void **state) {
    (void)state;
    expect_same_as_alone(COMSEG_ENGINE_FW, 20, run_on_threads);
}

static void three_rtl_devices_take_turns(void **state) {
    (void)state;
    expect_same_as_alone(COMSEG_ENGINE_RTL, 3, run_in_turns);
}

static void two_rtl_devices_run_on_threads(void **state) {
    (void)state;
    expect_same_as_alone(COMSEG_ENGINE_RTL, 2, run_on_threads);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_hundred_fw_devices_take_turns),
        cmocka_unit_test(twenty_fw_devices_run_on_threads),
        cmocka_unit_test(three_rtl_devices_take_turns),
        cmocka_unit_test(two_rtl_devices_run_on_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
