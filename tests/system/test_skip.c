// Skipping idle cycles cannot be seen: each run is made with skip=1, and again with every clock
// running in every cycle. tests/cases/idle.toml compares the two values of the setting.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/command/output/report.h"
#include "sim/lib/rtl/probe.h"
#include "tests/support/command.h"
#include "tests/support/facts.h"
#include "tests/support/traffic.h"

static comseg *create(const char *settings, bool skip) {
    char all[128];
    snprintf(all, sizeof all, "bus=%s %s skip=%d", case_bus(), settings, skip);
    comseg_config config = {.size = sizeof config,
                            .chip = case_chip(),
                            .settings = all,
                            .engine = COMSEG_ENGINE_RTL,
                            .flags = COMSEG_COLD};
    comseg *device = comseg_create_from(&config, NULL);
    assert_non_null(device);
    return device;
}

// ---- What is played

static void disturb(comseg *device, uint64_t *seed) {
    switch (random_below(seed, 8)) {
    case 0:
        comseg_press_button(device, true);
        comseg_advance(device, random_below(seed, 300)); // about as long as its filter
        comseg_press_button(device, false);
        break;
    case 1:
        comseg_halt_core(device, true);
        comseg_advance(device, random_below(seed, 100 * US));
        comseg_halt_core(device, false);
        break;
    default:
        comseg_set_extclk(device, random_below(seed, 2));
    }
}

// Bursts of traffic, and pauses of every size from a cycle to many rows.
static void play_traffic(comseg *device, unsigned flags) {
    uint64_t seed = flags + 4 * (strlen(case_chip()) + 16 * (uint64_t)case_bus()[0]);
    struct traffic traffic;
    traffic_init(&traffic, device, seed, flags);
    for (unsigned burst = 0; burst < 18; burst++) {
        for (unsigned steps = 1 + random_below(&seed, 6); steps > 0; steps--) {
            struct traffic_step step = traffic_next(&traffic);
            expect_ok(traffic_send(device, &step));
        }
        comseg_advance(device, random_below(&seed, 64 << burst));
        if (flags & TRAFFIC_WILD)
            disturb(device, &seed);
    }
}

static void play_driver(comseg *device) {
    play_traffic(device, 0);
    expect_ok(comseg_settle(device));
}

static void play_anything(comseg *device) {
    play_traffic(device, TRAFFIC_WILD);
    comseg_advance(device, 10 * MS);
}

// An NJU6645 on its external clock, for longer than a row may last.
static void play_external_clock(comseg *device) {
    expect_ok(comseg_command(device, (const uint8_t[]){0x21, 0xd8}, 2));
    comseg_advance(device, 30 * MS);
}

// An APU0066's host that keeps E high, and sees the busy flag fall within one read.
static void play_long_status_read(comseg *device) {
    expect_ok(comseg_command(device, (const uint8_t[]){0x01}, 1));
    comseg_set_pins(device, comseg_host_pins(device) | COMSEG_PIN_WR);
    comseg_advance(device, 1 * US);
    comseg_set_pins(device, comseg_host_pins(device) | COMSEG_PIN_E);
    comseg_advance(device, 3 * MS);
}

// ---- The model's whole state

static uint64_t mix(uint64_t digest, uint64_t word) {
    digest = (digest ^ word) * 0x9e3779b97f4a7c15U;
    return digest ^ digest >> 32;
}

enum { MAX_MOMENTS = 1 << 14 };

static struct {
    uint8_t *mask; // leaves out pointers, and the harness's two inputs that stop clocks
    struct moment {
        uint64_t cycle, digest;
    } moments[MAX_MOMENTS];
    size_t count, compared;
    uint64_t skipped;
} states;

static uint64_t state_digest(const struct verilated *system) {
    uint64_t digest = 0;
    for (size_t at = 0; at < system->state_size; at += sizeof digest) {
        uint64_t word, mask;
        memcpy(&word, (const char *)system->state + at, sizeof word);
        memcpy(&mask, states.mask + at, sizeof mask);
        digest += mix(at, word & mask);
    }
    return digest;
}

static void set_rests(struct verilated *system, bool rests) {
    *system->core_rests = *system->port_rests = rests;
    system->eval(system);
}

// Two models that have not yet run differ only in their pointers, and in what is done to one here.
static void make_mask(struct verilated *one, struct verilated *other) {
    const uint8_t *ones = one->state, *others = other->state;
    size_t left_out = 0;
    states.mask = malloc(one->state_size);
    assert_non_null(states.mask);
    set_rests(one, true);
    set_rests(other, false);
    for (size_t at = 0; at < one->state_size; at++) {
        states.mask[at] = ones[at] == others[at] ? UINT8_MAX : 0;
        left_out += !states.mask[at];
    }
    set_rests(one, false);
    set_rests(other, false);
    expect_between(left_out, 3, 0.01 * one->state_size);
}

// After every skip, and now and then while only some clocks are stopped.
static void note_state(void *user, uint64_t time_ps) {
    const struct board *board = user;
    (void)time_ps;
    bool wanted = board->skipper.skipped != states.skipped || board->cycle % 1009 == 0;
    bool again = states.count && states.moments[states.count - 1].cycle == board->cycle;
    if (wanted && !again && states.count < MAX_MOMENTS)
        states.moments[states.count++] = (struct moment){board->cycle, state_digest(board->system)};
    states.skipped = board->skipper.skipped;
}

static void compare_state(void *user, uint64_t time_ps) {
    const struct board *board = user;
    (void)time_ps;
    if (states.compared == states.count || board->cycle != states.moments[states.compared].cycle)
        return;
    if (state_digest(board->system) != states.moments[states.compared++].digest)
        fail_at(HERE, "the states differ at cycle %" PRIu64, board->cycle);
}

// ---- What can be seen from outside

struct seen {
    uint64_t pins, panel, frames, waveform; // digests
};

static void see_pins(void *user, uint64_t time_ns, uint32_t levels, uint32_t driven) {
    struct seen *seen = user;
    seen->pins = mix(mix(mix(seen->pins, time_ns), levels), driven);
}

static void see_panel(void *user, uint64_t time_ns, uint32_t levels) {
    struct seen *seen = user;
    seen->panel = mix(mix(seen->panel, time_ns), levels);
}

static void see_frame(void *user, uint64_t time_ns) {
    struct seen *seen = user;
    seen->frames = mix(seen->frames, time_ns);
}

static void see_waveform(void *user, const char *bytes, size_t count) {
    struct seen *seen = user;
    while (count--)
        seen->waveform = mix(seen->waveform, (uint8_t)*bytes++);
}

static void watch(comseg *device, struct seen *seen) {
    expect_ok(comseg_observe(
        device, &(comseg_observer){.user = seen, .pins = see_pins, .frame = see_frame}));
    expect_ok(comseg_watch_panel(device, see_panel, seen));
    expect_ok(comseg_record(device, "pins", see_waveform, seen));
}

// ---- The two runs

static void end(comseg *device, const char *report) {
    struct diagnostic diagnostic;
    struct atomic_file *file = write_report(scratch_path(report), device, "traffic", &diagnostic);
    assert_true(file && atomic_commit(file, &diagnostic));
    comseg_destroy(device);
}

// `seen` has room for both runs, or is NULL. Whoever watches the pins makes skips shorter.
static void compare(const char *settings, void (*play)(comseg *), struct seen *seen) {
    comseg *skipping = create(settings, true), *stepping = create(settings, false);
    ((struct board *)probe_board(stepping))->skipper.level = SKIP_NOTHING;
    states.count = states.compared = states.skipped = 0;
    make_mask(probe_board(skipping)->system, probe_board(stepping)->system);
    probe_watch(skipping, note_state, (void *)probe_board(skipping));
    probe_watch(stepping, compare_state, (void *)probe_board(stepping));
    if (seen) {
        watch(skipping, &seen[0]);
        watch(stepping, &seen[1]);
    }
    play(skipping);
    play(stepping);
    expect_between(states.skipped, 1000, probe_board(skipping)->cycle);
    expect_between(states.count, 10, MAX_MOMENTS - 1);
    expect_equal(states.compared, states.count);
    free(states.mask);
    end(skipping, "skipping.json");
    end(stepping, "stepping.json");
    assert_status(run_shell("diff -I skipped_cycles skipping.json stepping.json"), 0);
}

static void a_skip_leaves_the_state_of_as_many_cycles(void) {
    compare(facts()->straps, play_anything, NULL);
}

static void and_so_it_does_on_an_external_clock_or_without_one(void) {
    compare("extclk=82kHz", play_external_clock, NULL);
    compare("", play_external_clock, NULL);
}

static void and_so_it_does_while_the_status_is_being_read(void) {
    compare(bus_is("4bit") ? "init=4bit" : "init=8bit", play_long_status_read, NULL);
}

static void pins_and_waveforms_are_the_same(void) {
    struct seen seen[2] = {0};
    compare("", play_driver, seen);
    assert_true(seen[1].pins && seen[1].panel && seen[1].frames && seen[1].waveform);
    expect_equal(seen[0].pins, seen[1].pins);
    expect_equal(seen[0].panel, seen[1].panel);
    expect_equal(seen[0].frames, seen[1].frames);
    expect_equal(seen[0].waveform, seen[1].waveform);
}

int main(void) {
    static const struct bench_case every_chip[] = {
        RTL_CASE(a_skip_leaves_the_state_of_as_many_cycles),
        RTL_CASE(pins_and_waveforms_are_the_same),
    };
    static const struct bench_case external_clock[] = {
        SLOW_RTL_CASE(and_so_it_does_on_an_external_clock_or_without_one),
    };
    static const struct bench_case busy_flag[] = {
        SLOW_RTL_CASE(and_so_it_does_while_the_status_is_being_read),
    };
    if (scratch_setup(NULL) != 0)
        return 1;
    int failed = run_cases(EVERY_CHIP, every_chip) + run_cases("nju6645", external_clock) +
                 run_cases("apu0066", busy_flag);
    return scratch_teardown(NULL) != 0 || failed;
}
