// What the whole system keeps up with when the host does not wait.
#include <stdio.h>
#include <string.h>

#include "tests/support/driver.h"
#include "tests/support/traffic.h"

enum { MIX = 12000, BUSY = 0x80 };

static void hurry(void) {
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
}

static void slow_down(void) {
    comseg_set_pace(dut(), COMSEG_PACE_NORMAL);
}

// The firmware alone has no rate limits, so it says what the traffic should have done.
static comseg *create_reference(const char *settings) {
    char text[64];
    snprintf(text, sizeof text, "bus=%s %s", case_bus(), settings);
    comseg *reference = comseg_create_from(&(comseg_config){.size = sizeof(comseg_config),
                                                            .chip = case_chip(),
                                                            .settings = text,
                                                            .engine = COMSEG_ENGINE_FW},
                                           NULL);
    assert_non_null(reference);
    return reference;
}

// ---- 12,000 transfers

// No address is ever set, so any transfer that was lost or repeated moves all that follows it.
static void walk_12000(const char *settings) {
    uint8_t ram[PATTERN_RAM_MAX] = {0};
    int size = pattern_ram_size();
    start("%s", settings);
    initialise();
    seek_to_write(0);
    if (facts()->before_steering)
        cmd("%s", facts()->before_steering);
    hurry();
    struct walk walk = {.step = 1};
    uint64_t seed = 4, began = comseg_now(dut());
    for (int sent = 0; sent < MIX; sent++) {
        if (random_below(&seed, 3) == 0) {
            sent += facts()->steer(&walk, random_below(&seed, 4) != 0);
            continue;
        }
        walk.address = (walk.address + size) % size;
        ram[walk.address] = next_random(&seed);
        data_bytes(&ram[walk.address], 1);
        walk.address += walk.step;
    }
    slow_down();
    facts()->steer(&walk, true);
    expect_pattern_ram(0, ram, 1);
    if (!bus_is("serial") && !bus_is("4bit") && !bus_is("68"))
        printf("measured: a transfer takes %.1f us on the %s %s\n",
               (double)(comseg_now(dut()) - began) / MIX / US, case_chip(), settings);
    expect_pattern_ram(0, ram, size);
}

static void a_walk_of_12000_commands_and_bytes_ends_where_it_should(void) {
    walk_12000("");
    if (facts()->has_sequencer)
        walk_12000("sequencer=0");
}

static void a_random_mix_of_12000_gives_the_picture_that_it_should(void) {
    start(DEFAULTS);
    comseg *reference = create_reference("");
    struct traffic traffic;
    traffic_init(&traffic, reference, 12, TRAFFIC_WRITES_ONLY);
    hurry();
    for (size_t sent = 0; sent < MIX;) {
        struct traffic_step step = traffic_next(&traffic);
        expect_ok(traffic_send(dut(), &step));
        expect_ok(traffic_send(reference, &step));
        sent += step.count;
    }
    assert_true(engines_show_the_same(reference, dut()));
    assert_int_not_equal(count_lit(0, 0, 400, 98), 0);
    comseg_destroy(reference);
}

// ---- Long runs into and out of RAM

static double byte_ns(bool reading) {
    if (bus_is("serial"))
        return 8 * 160;
    return (reading ? facts()->buses->read : facts()->buses->write).cycle;
}

static void a_run_of_100000_bytes_arrives_and_reads_back_at_full_speed(void) {
    enum { RUN = 100000 };
    static uint8_t run[RUN];
    uint8_t ram[PATTERN_RAM_MAX], got[1 + PATTERN_RAM_MAX];
    size_t size = pattern_ram_size();
    fill_with_noise(run, RUN, 0);
    for (size_t i = 0; i < RUN; i++)
        ram[i % size] = run[i];
    start(DEFAULTS);
    initialise();
    cmd("%s", facts()->show_pattern_ram);

    hurry();
    seek_to_write(0);
    uint64_t began = comseg_now(dut());
    data_bytes(run, RUN);
    expect_near(comseg_now(dut()) - began, RUN * byte_ns(false), 0.001);

    seek_to_read(0);
    wait_ns(1 * MS);
    began = comseg_now(dut());
    read_bytes(got, 1 + size);
    expect_near(comseg_now(dut()) - began, (1 + size) * byte_ns(true), 0.002);
    expect_bytes(got + 1, ram, size);
}

// ---- Polling

static void poll(void) {
    uint64_t began = comseg_now(dut());
    while (read_status() & BUSY)
        expect_between(comseg_now(dut()) - began, 0, 5 * MS);
}

// An NJU6645's data goes in pairs, and its reads in one selection.
static size_t bytes_between_polls(const struct traffic_step *step) {
    if (facts()->bytes_between_polls == 1 || step->kind == TRAFFIC_COMMAND)
        return 1;
    return step->kind == TRAFFIC_READ ? step->count : facts()->bytes_between_polls;
}

static void send_polling(struct traffic_step *step) {
    size_t stride = bytes_between_polls(step);
    for (size_t done = 0; done < step->count; done += stride) {
        struct traffic_step part = {.kind = step->kind, .count = step->count - done};
        part.count = part.count < stride ? part.count : stride;
        memcpy(part.bytes, step->bytes + done, part.count);
        // Until its width is set, an APU0066 cannot be polled.
        if (step->kind == TRAFFIC_NIBBLE)
            wait_ns(100 * US);
        else
            poll();
        expect_ok(traffic_send(dut(), &part));
        memcpy(step->bytes + done, part.bytes, part.count);
    }
}

// BF clears only with the queue empty, so no backlog can build up; the run need not be long.
static void a_host_that_polls_is_never_late(void) {
    const char *settings = facts()->polled_settings;
    size_t transfers = facts()->polled_transfers;
    start("%s", settings);
    comseg *reference = create_reference(settings);
    struct traffic traffic;
    traffic_init(&traffic, reference, 7, 0);
    hurry();
    for (size_t sent = 0; sent < transfers;) {
        trying("after %zu transfers", sent);
        struct traffic_step step = traffic_next(&traffic), wanted = step;
        send_polling(&step);
        expect_ok(traffic_send(reference, &wanted));
        if (step.kind != TRAFFIC_STATUS || !facts()->status_is_live)
            expect_bytes(step.bytes, wanted.bytes, step.count);
        sent += step.count;
    }
    assert_true(engines_show_the_same(reference, dut()));
    comseg_destroy(reference);
}

// ---- A host with no pauses

// The commands come faster than firmware takes them, or nearly so, and each asks for new tables.
static void a_host_that_never_pauses_sees_its_picture_change(void) {
    start(DEFAULTS);
    show_test_card(0);
    cmd("%s", facts()->display_off);
    settle();
    hurry();
    uint64_t began = comseg_now(dut());
    while (count_lit(0, 0, 16, 16) == 0) {
        expect_between(comseg_now(dut()) - began, 0, 120 * MS);
        for (int i = 0; i < 100; i++) {
            cmd("%s", facts()->display_on);
            wait_ns(6 * US);
        }
    }
    expect_frame_now();
}

int main(void) {
    static const struct bench_case every_chip[] = {
        RTL_CASE(a_walk_of_12000_commands_and_bytes_ends_where_it_should),
        RTL_CASE(a_random_mix_of_12000_gives_the_picture_that_it_should),
    };
    static const struct bench_case graphic[] = {
        RTL_CASE(a_run_of_100000_bytes_arrives_and_reads_back_at_full_speed),
        SLOW_RTL_CASE(a_host_that_never_pauses_sees_its_picture_change),
    };
    static const struct bench_case with_busy_flag[] = {RTL_CASE(a_host_that_polls_is_never_late)};
    return run_cases(EVERY_CHIP, every_chip) + run_cases("nju6645", graphic) +
           run_cases("gp1128", graphic) + run_cases("apu0066 nju6645", with_busy_flag) +
           run_cases("st7920 8bit", with_busy_flag);
}
