// What makes fw quick must not show: the host's short cut past the pins, and check=0.
#include <stdio.h>

#include "tests/support/bench.h"
#include "tests/support/traffic.h"

enum { STATE_MAX = 1 << 18, STEPS = 1500, MEANING_MAX = 128 };

static comseg *twin(const char *settings) {
    char words[64];
    snprintf(words, sizeof words, "bus=%s %s", case_bus(), settings);
    comseg_config config = {.size = sizeof config,
                            .chip = case_chip(),
                            .settings = words,
                            .engine = comseg_get_engine(dut())};
    comseg *device = comseg_create_from(&config, NULL);
    assert_non_null(device);
    return device;
}

// Both get the same step, at a pace and after a pause that vary, and must answer it alike.
static void send_to_both(comseg *other, struct traffic *traffic, uint64_t *seed) {
    struct traffic_step step = traffic_next(traffic), copy = step;
    bool burst = random_below(seed, 4) == 0;
    uint64_t pause = random_below(seed, 8) ? 0 : random_below(seed, 1U << random_below(seed, 25));
    comseg *both[] = {dut(), other};
    for (size_t i = 0; i < 2; i++) {
        comseg_set_pace(both[i], burst ? COMSEG_PACE_BURST : COMSEG_PACE_NORMAL);
        comseg_advance(both[i], pause);
    }
    expect_equal(traffic_send(dut(), &step), traffic_send(other, &copy));
    expect_bytes(step.bytes, copy.bytes, step.count);
    expect_equal(comseg_now(dut()), comseg_now(other));
}

static void count_change(void *user, uint64_t time_ns, uint32_t levels, uint32_t driven) {
    (void)time_ns, (void)levels, (void)driven;
    ++*(unsigned *)user;
}

static void watching_the_pins_changes_no_state(void) {
    static uint8_t state[STATE_MAX], watched_state[STATE_MAX];
    start(DEFAULTS);
    comseg *watched = twin("");
    unsigned changes = 0;
    expect_ok(comseg_observe(watched, &(comseg_observer){.user = &changes, .pins = count_change}));
    struct traffic traffic;
    uint64_t seed = 1;
    traffic_init(&traffic, dut(), seed, TRAFFIC_WILD);
    for (unsigned step = 0; step < STEPS; step++) {
        trying("step %u", step);
        send_to_both(watched, &traffic, &seed);
        if (random_below(&seed, 50) == 0)
            expect_equal(comseg_settle(dut()), comseg_settle(watched));
        if (random_below(&seed, 10) == 0) {
            size_t size = comseg_save(dut(), state, STATE_MAX);
            expect_between(size, 1, STATE_MAX);
            expect_equal(comseg_save(watched, watched_state, STATE_MAX), size);
            expect_bytes(state, watched_state, size);
        }
    }
    expect_between(changes, STEPS, UINT32_MAX);
    comseg_destroy(watched);
}

static void check_0_takes_away_only_the_reports(void) {
    start(DEFAULTS);
    comseg *unchecked = twin("check=0");
    struct traffic traffic;
    uint64_t seed = 2;
    traffic_init(&traffic, dut(), seed, TRAFFIC_WILD);
    for (unsigned step = 0; step < STEPS; step++) {
        trying("step %u", step);
        send_to_both(unchecked, &traffic, &seed);
        comseg_bitmap frame = comseg_frame_bits(dut());
        expect_bytes(comseg_frame_bits(unchecked).bits, frame.bits, frame.stride * frame.height);
    }
    comseg *both[] = {dut(), unchecked};
    for (size_t i = 0; i < 2; i++) {
        uint32_t rest = comseg_host_pins(both[i]);
        comseg_set_pins(both[i], (rest ^ COMSEG_PIN_E) & ~COMSEG_PIN_CS);
        comseg_set_pins(both[i], rest & ~COMSEG_PIN_CS);
        comseg_set_pins(both[i], rest);
    }
    allow_faults();
    expect_between(comseg_violation_count(dut()), 1, COMSEG_MAX_VIOLATIONS);
    expect_equal(comseg_violation_count(unchecked) + comseg_note_count(unchecked), 0);
    comseg_destroy(unchecked);
}

static void note_meaning(void *user, const comseg_transfer *transfer, const char *meaning) {
    (void)transfer;
    snprintf(user, MEANING_MAX, "%s", meaning);
}

// Being told that the chip is busy does not free the host from the 37 + 4 us that data takes.
static void check_0_keeps_the_time_and_address_of_data(void) {
    char meaning[MEANING_MAX] = "";
    uint8_t status = 0;
    start(DEFAULTS);
    comseg *first = twin(bus_is("4bit") ? "check=0 init=4bit" : "check=0 init=8bit");
    expect_ok(comseg_command(first, (const uint8_t[]){0x80}, 1));
    expect_ok(comseg_text(first, "ABC"));
    comseg *copy = comseg_copy(first, NULL);
    assert_non_null(copy);
    uint64_t written = comseg_now(copy);
    comseg_set_pace(copy, COMSEG_PACE_BURST);
    expect_ok(comseg_status(copy, &status));
    expect_equal(status, 0x83);
    comseg_set_pace(copy, COMSEG_PACE_NORMAL);
    expect_ok(comseg_observe(copy, &(comseg_observer){.user = meaning, .transfer = note_meaning}));
    expect_ok(comseg_text(copy, "D"));
    expect_between(comseg_now(copy) - written, 41 * US, 43 * US);
    assert_string_equal(meaning, "data 44h 'D' at 03h");
    comseg_destroy(first);
    comseg_destroy(copy);
}

int main(void) {
    static const struct bench_case cases[] = {
        FW_CASE(watching_the_pins_changes_no_state),
        FW_CASE(check_0_takes_away_only_the_reports),
    };
    static const struct bench_case busy_flag[] = {
        FW_CASE(check_0_keeps_the_time_and_address_of_data),
    };
    return run_cases(EVERY_CHIP, cases) + run_cases("hd44780", busy_flag);
}
