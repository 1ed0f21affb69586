// The engines' own speed, through <comseg.h>.
#include <comseg.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "tests/bench/bare_core.h"
#include "tests/bench/measure.h"

enum { RUNS = 15 };

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static comseg *create(const char *chip, comseg_engine engine) {
    comseg_config config = {.size = sizeof config, .chip = chip, .engine = engine};
    comseg *device = comseg_create_from(&config, NULL);
    require(device != NULL, "a device can be made");
    return device;
}

static unsigned lit_bytes(comseg *device) {
    comseg_bitmap frame = comseg_frame_bits(device);
    unsigned lit = 0;
    for (size_t i = 0; i < frame.stride * frame.height; i++)
        lit += frame.bits[i] != 0;
    return lit;
}

// 96 different kanji, which differ from turn to turn.
static void write_kanji_screen(comseg *device, unsigned turn) {
    for (unsigned line = 0; line < 6; line++) {
        uint8_t codes[32];
        for (unsigned i = 0; i < 16; i++) {
            unsigned code = (0x30 + line + turn % 16) << 7 | (0x21 + i + turn % 64);
            codes[2 * i] = code >> 8;
            codes[2 * i + 1] = code & 0xff;
        }
        comseg_command(device, (const uint8_t[]){0xf1, 0x60, 0x70 | 2 * line, 0x80, 0xf0}, 5);
        comseg_data(device, codes, sizeof codes);
    }
}

// Two addresses and 32 characters.
static void write_text_screen(comseg *device, unsigned turn) {
    static const uint8_t text[] = "The quick brown fox jumps over the lazy dog, twice";
    for (unsigned line = 0; line < 2; line++) {
        comseg_command(device, (const uint8_t[]){0x80 | line << 6}, 1);
        comseg_data(device, text + 16 * line + turn % 16, 16);
    }
}

static double screens_a_second(comseg *device, void (*write)(comseg *, unsigned), unsigned turns) {
    double best = INFINITY;
    for (unsigned run = 0; run < RUNS; run++) {
        double start = cpu_seconds();
        for (unsigned turn = 0; turn < turns; turn++) {
            write(device, turn);
            comseg_frame_bits(device);
        }
        best = fmin(best, cpu_seconds() - start);
    }
    require(lit_bytes(device) > 50, "the screen shows text");
    comseg_destroy(device);
    return turns / best;
}

static double text_screens_a_second(const char *settings) {
    comseg_config config = {
        .size = sizeof config, .chip = "apu0066", .settings = settings, .engine = COMSEG_ENGINE_FW};
    comseg *device = comseg_create_from(&config, NULL);
    require(device != NULL, "a device can be made");
    comseg_command(device, (const uint8_t[]){0x38, 0x0c}, 2);
    return screens_a_second(device, write_text_screen, 30000);
}

void bench_apu0066(const char *build) {
    (void)build;
    double checked = text_screens_a_second("");
    report("fw: rewrite and draw a 16x2 APU0066 screen", checked, "a second", AT_LEAST, 250000);
    report("fw: the same with check=0", text_screens_a_second("check=0") / checked, "times that",
           AT_LEAST, 1.2);
}

void bench_nju6645(const char *build) {
    (void)build;
    comseg *device = create("nju6645", COMSEG_ENGINE_FW);
    comseg_command(device, (const uint8_t[]){0x01, 0x21}, 2);
    report("fw: rewrite and draw a full NJU6645 kanji screen",
           screens_a_second(device, write_kanji_screen, 3000), "a second", AT_LEAST, 20000);
}

static int ascending(const void *left, const void *right) {
    double one = *(const double *)left, other = *(const double *)right;
    return (one > other) - (one < other);
}

static double median(double figures[RUNS]) {
    qsort(figures, RUNS, sizeof *figures, ascending);
    return figures[RUNS / 2];
}

void bench_rtl(const char *build) {
    (void)build;
    enum { CYCLES = 1200000, NS = CYCLES / 24 * 1000 };
    comseg_config config = {.size = sizeof config,
                            .chip = "nju6645",
                            .settings = "skip=0",
                            .engine = COMSEG_ENGINE_RTL};
    comseg *device = comseg_create_from(&config, NULL);
    require(device != NULL, "a device can be made");
    comseg_command(device, (const uint8_t[]){0x21}, 1);
    write_kanji_screen(device, 0);
    comseg_settle(device);
    require(lit_bytes(device) > 2000, "the screen is full of kanji");

    double system[RUNS], core[RUNS], ratios[RUNS];
    for (unsigned run = 0; run < RUNS; run++) {
        double start = cpu_seconds();
        comseg_advance(device, NS);
        double middle = cpu_seconds();
        require(bare_core_run(CYCLES) > CYCLES / 100, "the bare core runs its loop");
        system[run] = middle - start;
        core[run] = cpu_seconds() - middle;
        ratios[run] = core[run] / system[run];
    }
    comseg_destroy(device);
    char work[80];
    snprintf(work, sizeof work, "rtl, skip=0: %.1f M cycles a second, the bare core %.1f M",
             CYCLES / median(system) / 1e6, CYCLES / median(core) / 1e6);
    report(work, median(ratios), "x", AT_LEAST, 0.4);
}
