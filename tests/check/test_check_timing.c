// The pulse, set-up and hold rules on every bus: each at the datasheet's limit, and 1 ns past it.
#include <stdlib.h>
#include <string.h>

#include "tests/support/facts.h"
#include "tests/support/traffic.h"
#include "tests/support/violations.h"

// In the order of an ac_table.
enum interval {
    CYCLE,
    WIDTH,
    GAP,
    CONTROL_SETUP,
    CONTROL_HOLD,
    SELECT_SETUP,
    SELECT_HOLD,
    SELECT_GAP,
    DATA_SETUP,
    DATA_HOLD,
    INTERVALS
};

static const char *const rules[INTERVALS] = {
    "strobe-cycle", "strobe-width", "strobe-gap", "control-setup", "control-hold",
    "select-setup", "select-hold",  "select-gap", "data-setup",    "data-hold"};

enum { AMPLE_NS = 2500, MAX_EDGES = 64 };

struct waveform {
    struct edge {
        uint64_t time_ns;
        uint32_t pins;
    } edges[MAX_EDGES];
    size_t count;
};

static void toggle_at(struct waveform *waveform, uint64_t time_ns, uint32_t pins) {
    assert_true(waveform->count < MAX_EDGES);
    waveform->edges[waveform->count++] = (struct edge){time_ns, pins};
}

static int by_time(const void *one, const void *other) {
    uint64_t a = ((const struct edge *)one)->time_ns;
    uint64_t b = ((const struct edge *)other)->time_ns;
    return (a > b) - (a < b);
}

static void toggle(uint32_t pins) {
    comseg_set_pins(dut(), comseg_host_pins(dut()) ^ pins);
}

static void play(struct waveform *waveform) {
    qsort(waveform->edges, waveform->count, sizeof *waveform->edges, by_time);
    for (size_t i = 0; i < waveform->count; i++) {
        wait_until(waveform->edges[i].time_ns);
        toggle(waveform->edges[i].pins);
    }
    wait_ns(AMPLE_NS);
}

// Adds a selection with two strobes, or a serial byte, and gives the time at which it ends.
static uint64_t add_selection(struct waveform *waveform, uint64_t select_ns, const unsigned *ns,
                              bool read) {
    bool two_strobes = bus_is("80");
    bool clock_rests_low = facts()->clock_rests_low && bus_is("serial");
    uint32_t strobe = two_strobes && !read ? COMSEG_PIN_WR : COMSEG_PIN_E;
    uint32_t controls = facts()->read_command ? 0 : COMSEG_PIN_RS;
    controls |= read && !two_strobes ? COMSEG_PIN_RW : 0;
    uint32_t select = bus_facts()->controls & COMSEG_PIN_CS;
    uint32_t data_pin = read ? 0 : bus_is("serial") ? 0x01 : 0x80;

    uint64_t anchor_ns = select_ns + ns[SELECT_SETUP];
    uint64_t end_ns = clock_rests_low ? anchor_ns : anchor_ns + ns[WIDTH];
    toggle_at(waveform, select_ns, select);
    toggle_at(waveform, anchor_ns - ns[CONTROL_SETUP], controls);
    toggle_at(waveform, end_ns - ns[DATA_SETUP], data_pin);
    if (!clock_rests_low)
        toggle_at(waveform, anchor_ns, strobe);
    toggle_at(waveform, end_ns, strobe);
    for (unsigned more = bus_is("serial") ? 7 : 1; more > 0; more--) {
        toggle_at(waveform, end_ns += ns[GAP], strobe);
        toggle_at(waveform, end_ns += ns[WIDTH], strobe);
    }
    if (clock_rests_low)
        toggle_at(waveform, end_ns + ns[GAP], strobe);
    toggle_at(waveform, end_ns + ns[DATA_HOLD], data_pin);
    toggle_at(waveform, end_ns + ns[CONTROL_HOLD], controls);
    toggle_at(waveform, end_ns + ns[SELECT_HOLD], select);
    return end_ns + ns[SELECT_HOLD];
}

// Drives two selections in which one interval is `value_ns` and all the others are ample.
static void drive(const struct ac_table *table, enum interval interval, unsigned value_ns) {
    unsigned ns[INTERVALS];
    for (size_t i = 0; i < INTERVALS; i++)
        ns[i] = i == interval ? value_ns : AMPLE_NS;
    if (interval == CYCLE) {
        ns[WIDTH] = table->ns[WIDTH];
        ns[GAP] = value_ns - ns[WIDTH];
    }
    if (interval != SELECT_GAP)
        ns[SELECT_GAP] = 3 * AMPLE_NS;
    struct waveform waveform = {0};
    uint64_t end_ns = add_selection(&waveform, comseg_now(dut()) + AMPLE_NS, ns, table->read);
    add_selection(&waveform, end_ns + ns[SELECT_GAP], ns, table->read);
    play(&waveform);
}

// One bit for each timing rule that was reported, and above those one for each that was noted. The
// bytes themselves make no sense to the chip, so other rules are passed over.
static unsigned take_timing_reports(void) {
    unsigned reported = 0;
    comseg_violation violation;
    for (size_t i = 0; comseg_get_violation(dut(), i, &violation) == COMSEG_OK; i++)
        for (unsigned interval = 0; interval < INTERVALS; interval++)
            reported |= (strcmp(violation.rule, rules[interval]) == 0) << interval;
    for (size_t i = 0; comseg_get_note(dut(), i, &violation) == COMSEG_OK; i++)
        for (unsigned interval = 0; interval < INTERVALS; interval++)
            reported |= (strcmp(violation.rule, rules[interval]) == 0) << (INTERVALS + interval);
    comseg_clear_violations(dut());
    return reported;
}

static void try_limits(unsigned resolution_ns) {
    unsigned tried = 0;
    const char *settings = NULL;
    for (const struct ac_table *table = facts()->ac_tables; table->chip; table++) {
        if (strcmp(table->chip, case_chip()) != 0 || (table->bus && !bus_is(table->bus)))
            continue;
        if (!settings || strcmp(settings, table->settings) != 0)
            start("%s", settings = table->settings);
        allow_faults();
        comseg_set_resolution(dut(), resolution_ns);
        for (enum interval interval = 0; interval < INTERVALS; interval++) {
            if (!table->ns[interval])
                continue;
            trying("%s %s %s", table->read ? "read" : "write", rules[interval], settings);
            drive(table, interval, table->ns[interval] - resolution_ns);
            expect_equal(take_timing_reports(), 0);
            drive(table, interval, table->ns[interval] - resolution_ns - 1);
            expect_equal(take_timing_reports(),
                         1U << (interval + (facts()->timing_is_borrowed ? INTERVALS : 0)));
            tried++;
        }
    }
    assert_true(tried >= 8);
}

static void each_limit_is_exact(void) {
    try_limits(0);
}

static void a_capture_gets_the_benefit_of_one_sample(void) {
    try_limits(4);
}

// On fw the built-in host does not show its pins to the checker.
static void the_built_in_host_keeps_every_limit(void) {
    start(DEFAULTS);
    allow_faults();
    struct traffic traffic;
    traffic_init(&traffic, dut(), 1, 0);
    for (unsigned i = 0; i < 200; i++) {
        comseg_set_pace(dut(), i < 50 ? COMSEG_PACE_NORMAL : COMSEG_PACE_BURST);
        struct traffic_step next = traffic_next(&traffic);
        expect_ok(traffic_send(dut(), &next));
    }
    expect_equal(take_timing_reports(), 0);
}

static void step(uint32_t pins) {
    wait_ns(AMPLE_NS);
    toggle(pins);
}

static void a_message_gives_the_pin_the_figure_and_the_limit(void) {
    start("init=%s", case_bus());
    comseg_set_line(dut(), 7);
    step(COMSEG_PIN_RS);
    step(COMSEG_PIN_E);
    wait_ns(150);
    toggle(COMSEG_PIN_E);
    comseg_violation violation =
        expect_report("strobe-width", "a pulse on E lasted 150 ns; it must last at least 220 ns");
    expect_equal(violation.time_ns, 2 * AMPLE_NS + 150);
    expect_equal(violation.line, 7);
}

static void pins_that_move_with_the_strobe_have_no_margin(void) {
    start("init=%s", case_bus());
    step(COMSEG_PIN_RS | COMSEG_PIN_E);
    expect_report("control-setup", "RS was set 0 ns before");
    step(COMSEG_PIN_E | 0x80);
    expect_report("data-hold", "D7 changed 0 ns after");
}

static void the_low_data_pins_are_free_with_four_bits(void) {
    start("init=4bit");
    step(COMSEG_PIN_RS);
    step(COMSEG_PIN_E);
    step(COMSEG_PIN_E | 0x0f);
    expect_clean();
}

// 80-series: each of these moves one pin while WR is low.
#define expect_timing(rule, part)                                                                  \
    (facts()->timing_is_borrowed ? expect_note(rule, part) : expect_report(rule, part))

static void nothing_but_data_may_move_during_a_strobe(void) {
    start("bus=80");
    allow_faults();
    step(COMSEG_PIN_WR);
    step(COMSEG_PIN_CS);
    expect_timing("select-setup", "CS fell during the strobe");
    step(0x21);
    expect_clean();
    step(COMSEG_PIN_RS);
    expect_timing("control-setup", "changed during the strobe");
    step(COMSEG_PIN_RD);
    expect_report("strobe-overlap", "WR and RD were low together");
    step(COMSEG_PIN_CS);
    expect_timing("select-hold", "CS rose during the strobe");
}

static void strobes_for_another_chip_are_not_judged(void) {
    start(DEFAULTS);
    for (unsigned i = 0; i < 20; i++) {
        wait_ns(3);
        toggle(COMSEG_PIN_E | COMSEG_PIN_WR | COMSEG_PIN_RS | COMSEG_PIN_DATA);
    }
    expect_clean();
}

static void a_serial_byte_must_be_whole(void) {
    start("bus=serial");
    step(COMSEG_PIN_CS);
    for (unsigned edge = 0; edge < 2 * 7; edge++)
        step(COMSEG_PIN_E);
    step(COMSEG_PIN_CS);
    if (facts()->deselect_resets_serial)
        expect_note("partial-byte", "all eight bits");
    else
        expect_report("partial-byte", "all eight bits");
}

int main(void) {
    static const struct bench_case every_chip[] = {
        CASE(each_limit_is_exact), RTL_CASE(the_built_in_host_keeps_every_limit),
        FW_CASE(a_capture_gets_the_benefit_of_one_sample)};
    static const struct bench_case apu0066[] = {
        SLOW_CASE(a_message_gives_the_pin_the_figure_and_the_limit),
        FW_CASE(pins_that_move_with_the_strobe_have_no_margin),
        FW_CASE(the_low_data_pins_are_free_with_four_bits)};
    static const struct bench_case with_select[] = {
        FW_CASE(strobes_for_another_chip_are_not_judged)};
    static const struct bench_case series_80[] = {
        SLOW_CASE(nothing_but_data_may_move_during_a_strobe)};
    static const struct bench_case serial[] = {CASE(a_serial_byte_must_be_whole)};
    return run_cases(EVERY_CHIP, every_chip) + run_cases("apu0066", apu0066) +
           run_cases("upd16681a nju6645 gp1128", with_select) +
           run_cases("nju6645 gp1128", series_80) + run_cases("upd16681a nju6645", serial);
}
