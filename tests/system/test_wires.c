// Wires as they really are: strobes that ring, spikes on RESET and the button, a slipped nibble.
#include "sim/lib/rtl/probe.h"
#include "tests/support/driver.h"

enum { RINGING_NS = 30, PHASES = 42 }; // a system clock cycle is 41.7 ns

static void flip(uint32_t pins) {
    comseg_set_pins(dut(), comseg_host_pins(dut()) ^ pins);
}

// ---- Ringing

enum { MAX_CHANGES = 4096 };

static struct recording {
    struct change {
        uint64_t time_ns;
        uint32_t levels;
    } changes[MAX_CHANGES];
    size_t count;
} recording;

static void record(void *user, uint64_t time_ns, uint32_t levels, uint32_t driven) {
    (void)user;
    expect_between(recording.count, 0, MAX_CHANGES - 1);
    recording.changes[recording.count++] = (struct change){time_ns, levels & ~driven};
}

static void record_a_write(const uint8_t *bytes, size_t count) {
    start(DEFAULTS);
    initialise();
    settle();
    recording.count = 0;
    uint64_t began = comseg_now(dut());
    expect_ok(comseg_observe(dut(), &(comseg_observer){.pins = record}));
    write_pattern_ram(4, bytes, count);
    for (size_t i = 0; i < recording.count; i++)
        recording.changes[i].time_ns -= began;
}

// The edge, and then `times` more pairs of edges, the last of them `lasting_ns` after it.
static void ring(unsigned times, unsigned lasting_ns) {
    uint64_t began = comseg_now(dut());
    for (unsigned edge = 1; edge <= 2 * times; edge++) {
        wait_until(began + edge * lasting_ns / (2 * times));
        flip(COMSEG_PIN_E);
    }
}

// Plays the recording with ringing on every edge of E. Returns how many edges that was.
static unsigned play_with_ringing(unsigned trial) {
    uint64_t began = comseg_now(dut()) + trial % PHASES;
    unsigned edges = 0;
    for (size_t i = 0; i < recording.count; i++) {
        const struct change *change = &recording.changes[i];
        bool is_edge = (change->levels ^ comseg_host_pins(dut())) & COMSEG_PIN_E;
        if (began + change->time_ns > comseg_now(dut()))
            wait_until(began + change->time_ns);
        comseg_set_pins(dut(), change->levels);
        if (is_edge)
            ring(1 + (trial + edges) % 3, (trial + edges) % 2 ? RINGING_NS : 6);
        edges += is_edge;
    }
    wait_ns(100 * US);
    return edges;
}

static void ringing_is_ignored_and_counted(void) {
    static const uint8_t bytes[] = {0x15, 0x0a, 0x1f}, zeros[sizeof bytes];
    record_a_write(bytes, sizeof bytes);
    start("deglitch=1");
    initialise();
    unsigned edges = 0;
    for (unsigned trial = 0; trial < PHASES; trial++) {
        trying("trial %u", trial);
        write_pattern_ram(4, zeros, sizeof zeros);
        wait_ns(100 * US);
        edges += play_with_ringing(trial);
        expect_pattern_ram(4, bytes, sizeof bytes);
        expect_equal(comseg_get_stats(dut()).glitches, edges);
    }
}

static void without_the_setting_it_garbles(void) {
    static const uint8_t bytes[] = {0x15, 0x0a, 0x1f};
    uint8_t got[sizeof bytes];
    record_a_write(bytes, sizeof bytes);
    start(DEFAULTS);
    allow_faults();
    initialise();
    wait_ns(100 * US);
    play_with_ringing(0);
    pulse_reset();
    initialise();
    read_pattern_ram(4, got, sizeof got);
    assert_memory_not_equal(got, bytes, sizeof bytes);
    expect_equal(comseg_get_stats(dut()).glitches, 0);
}

// A read strobe that rings gives its byte once.
static void a_read_may_ring_too(void) {
    static const uint8_t bytes[] = {0x15, 0x0a, 0x1f, 0x03};
    unsigned width = bus_is("serial") ? 1 : bus_is("4bit") ? 4 : 8;
    start("deglitch=1");
    if (refuses_reads())
        return;
    initialise();
    write_pattern_ram(4, bytes, sizeof bytes);
    for (unsigned trial = 0; trial < PHASES; trial++) {
        seek_to_read(4);
        if (read_dummies())
            expect_read("xx");
        wait_ns(100 * US + 1);
        if (!facts()->read_command)
            comseg_set_pins(dut(), comseg_host_pins(dut()) | COMSEG_PIN_RS | COMSEG_PIN_RW);
        for (size_t i = 0; i < sizeof bytes; i++) {
            unsigned byte = 0;
            for (unsigned bits = 0; bits < 8; bits += width) {
                wait_ns(260);
                flip(COMSEG_PIN_E);
                ring(1 + trial % 2, RINGING_NS);
                wait_ns(210 - RINGING_NS);
                unsigned pins = comseg_device_pins(dut(), NULL) & COMSEG_PIN_DATA;
                byte = byte << width | (width == 4 ? pins >> 4 : pins);
                flip(COMSEG_PIN_E);
                ring(1 + trial % 2, RINGING_NS);
            }
            expect_equal(byte, bytes[i]);
            wait_ns(facts()->read_command ? 0 : 50 * US);
        }
    }
}

static void a_lone_spike_on_the_strobe_is_no_transfer(void) {
    start("deglitch=1");
    show_test_card(1);
    wait_ns(100 * US);
    for (unsigned trial = 0; trial < PHASES; trial++) {
        wait_ns(1 * US + 1);
        flip(COMSEG_PIN_E);
        wait_ns(trial % 2 ? RINGING_NS : 5);
        flip(COMSEG_PIN_E);
    }
    expect_frame();
    expect_equal(comseg_get_stats(dut()).glitches, PHASES);
    show_test_card(2);
    expect_frame();
}

// ---- RESET and the button

static void pulse(bool button, unsigned ns) {
    for (int active = 1; active >= 0; active--) {
        if (button || facts()->has_no_reset_pin)
            expect_ok(comseg_press_button(dut(), active));
        else
            flip(COMSEG_PIN_RESET);
        wait_ns(active ? ns : 1 * US);
    }
}

// The pulse comes between an address and its data, where half a reset would show: the strobes' side
// would forget the selection or the width. Returns whether the device took it for a reset.
static bool pulse_resets(bool button, unsigned ns, unsigned trial) {
    uint8_t byte = 1 + trial % 31;
    trying("%s for %u ns, trial %u", button ? "the button" : "RESET", ns, trial);
    seek_to_write(3);
    wait_ns(200 * US + trial);
    assert_false(*probe_system(dut())->busy_o);
    pulse(button, ns);
    if (*probe_system(dut())->busy_o) {
        wait_ns(12 * MS);
        initialise();
        write_pattern_ram(3, &byte, 1);
        expect_pattern_ram(3, &byte, 1);
        return true;
    }
    data_bytes(&byte, 1);
    expect_pattern_ram(3, &byte, 1);
    return false;
}

static void a_pulse_under_40_ns_does_nothing(void) {
    start(DEFAULTS);
    show_test_card(1);
    for (unsigned trial = 0; trial < 2 * PHASES; trial++)
        assert_false(pulse_resets(trial % 2, trial % 3 ? 39 : 5, trial / 2));
    settle();
    assert_int_not_equal(count_lit(0, 0, 400, 98), 0);
}

static void a_pulse_of_200_ns_is_a_whole_reset(void) {
    start(DEFAULTS);
    for (unsigned trial = 0; trial < 4; trial++) {
        show_test_card(trial);
        wait_ns(200 * US + 11 * (uint64_t)trial);
        pulse(trial % 2, 200);
        want_dark();
        expect_frame();
    }
}

static void a_pulse_in_between_does_one_or_the_other(void) {
    unsigned resets = 0, trials = 0;
    start(DEFAULTS);
    initialise();
    for (unsigned ns = 40; ns < 100; ns += 5)
        resets += pulse_resets(ns % 2, ns, 17 * trials++);
    expect_between(resets, 1, trials - 1);
}

// The queue is emptied as such a reset begins, which must not take the reset with it.
static void a_short_reset_is_whole_after_an_overflow_too(void) {
    start("sequencer=0");
    allow_faults();
    for (unsigned trial = 0; trial < 7; trial++) {
        trying("trial %u", trial);
        comseg_set_pace(dut(), COMSEG_PACE_NORMAL);
        show_test_card(1);
        settle();
        expect_ok(comseg_halt_core(dut(), true));
        comseg_set_pace(dut(), COMSEG_PACE_BURST);
        while (!comseg_get_stats(dut()).fault_led)
            cmd("%s", facts()->idle_command);
        wait_ns(125 - comseg_now(dut()) % 125 + 6 * (uint64_t)trial);
        pulse(false, trial % 2 ? 200 : 90);
        expect_ok(comseg_halt_core(dut(), false));
        want_dark();
        expect_frame();
    }
}

// The GP1128's datasheet asks for no time between the two.
static void a_write_may_begin_as_reset_ends(void) {
    const uint32_t command = COMSEG_PIN_RS | COMSEG_PIN_RD | 0x08;
    start(DEFAULTS);
    for (unsigned trial = 1; trial <= PHASES; trial++) {
        trying("trial %u", trial);
        comseg_set_pins(dut(), command | COMSEG_PIN_WR);
        wait_ns(100 * US + 125 - comseg_now(dut()) % 125 + trial);
        comseg_set_pins(dut(), command | COMSEG_PIN_RESET);
        wait_ns(60);
        flip(COMSEG_PIN_WR);
        wait_ns(1 * US);
        data("%02X", trial);
        expect_pattern_ram(0, (const uint8_t[]){trial}, 1);
    }
}

// ---- Four wires

static void reading_the_busy_flag_pulls_a_host_back_into_step(void) {
    start("bus=4bit init=4bit");
    nibble(0x4);
    read_status();
    data("4F 4B");
    expect_text("OK\n\n");
    expect_equal(comseg_violation_count(dut()), 1);
}

int main(void) {
    static const struct bench_case ringing[] = {
        CASE(ringing_is_ignored_and_counted),
        SLOW_CASE(without_the_setting_it_garbles),
        CASE(a_read_may_ring_too),
    };
    static const struct bench_case apu0066[] = {
        CASE(a_lone_spike_on_the_strobe_is_no_transfer),
        SLOW_CASE(reading_the_busy_flag_pulls_a_host_back_into_step),
    };
    static const struct bench_case resets[] = {
        RTL_CASE(a_pulse_under_40_ns_does_nothing),
        SLOW_RTL_CASE(a_pulse_of_200_ns_is_a_whole_reset),
        SLOW_RTL_CASE(a_pulse_in_between_does_one_or_the_other),
    };
    static const struct bench_case gp1128[] = {
        RTL_CASE(a_short_reset_is_whole_after_an_overflow_too),
        CASE(a_write_may_begin_as_reset_ends),
    };
    return run_cases("gp1128", gp1128) + run_cases_with(has_deglitch, ringing) +
           run_cases("apu0066", apu0066) + run_cases_by_folder(resets);
}
