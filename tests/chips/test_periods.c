// Frame and blink periods. On rtl they are taken at the panel pins.
#include <stdio.h>

#include "tests/support/driver.h"

#define TOLERANCE 0.005

static void start_on(const char *settings) {
    start("%s", settings);
    initialise();
}

static double frame_ns(void) {
    settle();
    return comseg_get_stats(dut()).frame_period_ns;
}

static void expect_period(const char *what, double wanted_us) {
    trying("%s", what);
    double period = frame_ns();
    expect_near(period, wanted_us * US, TOLERANCE);
    if (on_rtl())
        printf("measured: %s, %s: a frame lasts %.3f ms\n", case_chip(), what, period / MS);
}

// Returns the frames in `count` whole phases.
static unsigned frames_in_phases(unsigned count) {
    expect_frame();
    next_phase();
    unsigned frames = 0;
    while (count-- > 0)
        frames += next_phase();
    return frames;
}

// ---- APU0066

static void apu0066_frames(void) {
    start_on("");
    expect_period("1/16", 12800);
    apu0066_function(APU0066_ONE_LINE);
    expect_period("1/8", 12800);
    apu0066_function(APU0066_TALL);
    expect_period("1/11", 17600);
    start_on("fosc=270kHz");
    expect_period("1/16 at 270 kHz", 200 * 16 / 0.27);
    start_on("fosc=125kHz");
    apu0066_function(APU0066_TALL);
    expect_period("1/11 at 125 kHz", 35200);
}

static void blink_a_cell(unsigned format) {
    start_on("fosc=350kHz");
    apu0066_function(format);
    cmd("0F");
    int rows = format == APU0066_TALL ? 11 : 8;
    want_lit(0, rows - 1, 5, 1);
    want_in(PHASE_B);
    want_lit(0, 0, 5, rows);
}

// A phase is 102,400 clocks, and a frame is 3,200, or 4,400 at 1/11.
static void apu0066_blinks_with_two_lines(void) {
    blink_a_cell(APU0066_TWO_LINES);
    expect_equal(frames_in_phases(1), 32);
}

static void apu0066_blinks_at_1_11(void) {
    blink_a_cell(APU0066_TALL);
    expect_between(frames_in_phases(1), 23, 24);
}

static void apu0066_blink_keeps_time_over_many_phases(void) {
    blink_a_cell(APU0066_ONE_LINE);
    expect_equal(frames_in_phases(11), 11 * 32);
    blink_a_cell(APU0066_TALL);
    expect_equal(frames_in_phases(11), 11 * 102400 / 4400);
}

// ---- uPD16681

static void upd16681_frames(void) {
    start_on("");
    expect_period("1/52", 13312);
    cmd("19");
    expect_period("1/39", 9984);
    start_on("fosc=560kHz");
    expect_period("1/52 at 560 kHz", 96 * 52 / 0.56);
}

// Blink and reverse blink, in a ROM cell and in a pattern's bytes.
static void upd16681_attributes_blink_every_32_frames(void) {
    start_on("fosc=560kHz");
    cmd("19");
    cmd("4B 20");
    data("AA F0");
    cmd("48 00");
    data("E0 80 00 01");
    want_in(PHASE_A);
    want_art(6, 1, "#.#.#.##....");
    want_in(PHASE_B);
    want_lit(0, 1, 6, 13);
    want_art(6, 1, "........####");
    expect_equal(frames_in_phases(1), 32);
}

static void upd16681_cursor_blinks_every_32_frames(void) {
    start_on("fosc=560kHz");
    cmd("19");
    cmd("1F");
    want_in(PHASE_B);
    want_lit(0, 12, 12, 1);
    expect_equal(frames_in_phases(1), 32);
}

static void blink_a_pictograph(const char *settings, const char *duty, const char *blink) {
    start_on(settings);
    cmd("49 00 03");
    cmd("4A 00 06");
    cmd("%s", duty);
    cmd("%s", blink);
    want_lit(0, 0, 2, 1);
    want_in(PHASE_B);
    want_unlit(1, 0, 1, 1);
}

// The period is 319,488 clocks whatever the duty: 64 frames at 1/52, and 85 1/3 at 1/39.
static void upd16681_pictographs_blink_by_the_oscillator(void) {
    blink_a_pictograph("fosc=560kHz extclk=50Hz", "19", "42");
    expect_between(frames_in_phases(1), 42, 43);
}

static void upd16681_pictograph_blink_keeps_time_over_many_phases(void) {
    blink_a_pictograph("", "18", "42");
    expect_equal(frames_in_phases(6), 6 * 32);
    blink_a_pictograph("", "19", "42");
    expect_equal(frames_in_phases(6), 3 * 319488 / (96 * 39));
    blink_a_pictograph("extclk=2Hz", "18", "43");
    expect_between(frames_in_phases(6), 3000 / 13.312 - 1, 3000 / 13.312 + 1);
}

static void upd16681_pictographs_blink_at_half_the_external_clock(void) {
    blink_a_pictograph("extclk=20Hz", "19", "43");
    expect_between(frames_in_phases(2), 100 / 9.984 - 1, 100 / 9.984 + 1);
}

// ---- NJU6645

static const struct {
    const char *name;
    unsigned clocks;
} duties[] = {{"1/98", 128 * 98},     {"1/82", 128 * 82},     {"1/66", 128 * 66},
              {"1/50", 2 * 128 * 50}, {"1/34", 3 * 128 * 34}, {"1/18", 6 * 128 * 18}};

static const double capacitances[] = {1, 0.7, 0.8, 0.9, 1.1, 1.2, 1.3};

static void nju6645_frames_at_each_duty(void) {
    start_on("");
    for (unsigned duty = 0; duty < COUNT_OF(duties); duty++) {
        cmd("9%X", duty);
        expect_period(duties[duty].name, duties[duty].clocks);
    }
}

// rtl takes each trim with one duty, and fw with all.
static void nju6645_frames_at_each_trim(void) {
    start_on("extclk=500kHz");
    for (unsigned trim = 1; trim < COUNT_OF(capacitances); trim++)
        for (unsigned duty = 0; duty < COUNT_OF(duties); duty++)
            if (!on_rtl() || duty == trim - 1) {
                trying("trim %u at %s", trim, duties[duty].name);
                cmd("9%X D%X", duty, trim);
                expect_near(frame_ns(), duties[duty].clocks * capacitances[trim] * US, TOLERANCE);
            }
    start_on("fosc=820kHz");
    cmd("95 D6");
    expect_period("1/18 at 820 kHz with 1.3 times the capacitance", 13824 * 1.3 / 0.82);
}

static void nju6645_frames_on_the_external_clock(void) {
    start_on("extclk=1180kHz");
    for (unsigned duty = 0; duty < COUNT_OF(duties); duty++) {
        trying("%s", duties[duty].name);
        cmd("9%X D%X", duty, 8 + duty);
        expect_near(frame_ns(), duties[duty].clocks / 1.18 * US, TOLERANCE);
    }
    cmd("D0");
    expect_near(frame_ns(), 13824 * US, TOLERANCE);
}

static void nju6645_blinks_every_32_frames(void) {
    start_on("");
    cmd("92 D1 45");
    data("C0 20");
    want_in(PHASE_A);
    want_lit(8, 1, 8, 16);
    want_in(PHASE_B);
    want_lit(0, 1, 8, 16);
    expect_equal(frames_in_phases(1), 32);
}

// ---- GP1128

static void gp1128_frames(void) {
    start_on("");
    expect_period("82 slots", 6560);
}

int main(void) {
    static const struct bench_case apu0066[] = {
        SLOW_CASE(apu0066_frames),
        SLOW_CASE(apu0066_blinks_with_two_lines),
        SLOW_CASE(apu0066_blinks_at_1_11),
        FW_CASE(apu0066_blink_keeps_time_over_many_phases),
    };
    static const struct bench_case upd16681[] = {
        SLOW_CASE(upd16681_frames),
        SLOW_CASE(upd16681_attributes_blink_every_32_frames),
        SLOW_CASE(upd16681_cursor_blinks_every_32_frames),
        SLOW_CASE(upd16681_pictographs_blink_by_the_oscillator),
        FW_CASE(upd16681_pictograph_blink_keeps_time_over_many_phases),
        SLOW_CASE(upd16681_pictographs_blink_at_half_the_external_clock),
    };
    static const struct bench_case nju6645[] = {
        SLOW_CASE(nju6645_frames_at_each_duty),
        SLOW_CASE(nju6645_frames_at_each_trim),
        SLOW_CASE(nju6645_frames_on_the_external_clock),
        SLOW_CASE(nju6645_blinks_every_32_frames),
    };
    static const struct bench_case gp1128[] = {CASE(gp1128_frames)};
    return run_cases("apu0066", apu0066) + run_cases("upd16681 upd16681a", upd16681) +
           run_cases("nju6645", nju6645) + run_cases("gp1128", gp1128);
}
