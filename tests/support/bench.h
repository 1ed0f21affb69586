// A test bench: one body runs on both engines and on every bus of a chip.
//
//     static void shows_a_block(void) {
//         start("init=8bit");
//         data("FF");
//         want_lit(0, 0, 5, 8);
//         expect_frame();
//     }
//
//     int main(void) {
//         static const struct bench_case cases[] = {CASE(shows_a_block)};
//         return run_cases("apu0066", cases);
//     }
//
// COMSEG_ONLY='*block*fw*' in the environment runs only the cases whose full names match.
#ifndef TESTS_SUPPORT_BENCH_H
#define TESTS_SUPPORT_BENCH_H

#include <comseg.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "firmware/array.h"

#define US UINT64_C(1000)
#define MS UINT64_C(1000000)

// Where in a test a check stands, so that a failure names that line and not the bench's.
struct place {
    const char *file;
    int line;
};

#define HERE ((struct place){__FILE__, __LINE__})

__attribute__((format(printf, 2, 3))) _Noreturn void fail_at(struct place place, const char *format,
                                                             ...);

// ---- Cases

enum reach { REACH_NONE, REACH_ONE_BUS, REACH_EVERY_BUS };

struct bench_case {
    const char *name;
    void (*body)(void);
    enum reach fw, rtl;
};

// On rtl two chips of one folder take one bus each, and swap from case to case. The SLOW ones run
// once on rtl; they take the chips and buses in turn, so that each gets a share.
#define BENCH_CASE(function, on_fw, on_rtl)                                                        \
    { #function, function, on_fw, on_rtl }
#define CASE(function) BENCH_CASE(function, REACH_EVERY_BUS, REACH_EVERY_BUS)
#define SLOW_CASE(function) BENCH_CASE(function, REACH_EVERY_BUS, REACH_ONE_BUS)
#define FW_CASE(function) BENCH_CASE(function, REACH_EVERY_BUS, REACH_NONE)
#define RTL_CASE(function) BENCH_CASE(function, REACH_NONE, REACH_EVERY_BUS)
#define SLOW_RTL_CASE(function) BENCH_CASE(function, REACH_NONE, REACH_ONE_BUS)

#define EVERY_CHIP "every chip"

// `chips` has names split by spaces; if some are of buses, only those are used. Returns how many
// cases failed.
#define run_cases(chips, cases) bench_run(chips, cases, COUNT_OF(cases))
int bench_run(const char *chips, const struct bench_case *cases, size_t count);

// ---- The device under test

// Makes the case's device, in place of any earlier one, and darkens the wanted picture. A device
// that ends with a lost write, late read, late row or restart fails the case.
#define start(...) bench_start(HERE, NULL, __VA_ARGS__)
// The same, with the flags, fonts, firmware and flash of a comseg_config.
#define start_from(config, ...) bench_start(HERE, config, __VA_ARGS__)
__attribute__((format(printf, 3, 4))) void
bench_start(struct place place, const comseg_config *config, const char *settings, ...);
#define DEFAULTS "%s", ""

void allow_faults(void);
#define expect_no_faults() bench_expect_no_faults(HERE)
void bench_expect_no_faults(struct place place);

comseg *dut(void);
const char *case_chip(void);
const char *case_bus(void);
bool on_rtl(void);
bool bus_is(const char *name);

// Says which turn of a loop this is, for any failure from here on.
__attribute__((format(printf, 1, 2))) void trying(const char *format, ...);

// ---- The bus. Bytes are in hex, as in a bus script, after printf's formatting.

typedef comseg_result bench_writer(comseg *device, const uint8_t *bytes, size_t count);

#define cmd(...) bench_write(HERE, comseg_command, __VA_ARGS__)
#define data(...) bench_write(HERE, comseg_data, __VA_ARGS__)
__attribute__((format(printf, 3, 4))) void bench_write(struct place place, bench_writer *writer,
                                                       const char *hex, ...);

// Reads in one selection. `xx` is any byte.
#define expect_read(...) bench_expect_read(HERE, __VA_ARGS__)
__attribute__((format(printf, 2, 3))) void bench_expect_read(struct place place, const char *hex,
                                                             ...);

#define expect_ok(call) bench_expect_ok(HERE, call, #call)
void bench_expect_ok(struct place place, comseg_result result, const char *call);

#define data_bytes(bytes, count) expect_ok(comseg_data(dut(), bytes, count))
#define read_bytes(bytes, count) expect_ok(comseg_read(dut(), bytes, count))
#define nibble(value) expect_ok(comseg_nibble(dut(), value))
#define pulse_reset() expect_ok(comseg_reset(dut()))
#define settle() expect_ok(comseg_settle(dut()))
#define wait_ns(ns) comseg_advance(dut(), ns)
#define wait_until(ns) bench_wait_until(HERE, ns)
void bench_wait_until(struct place place, uint64_t time_ns);

uint8_t read_status(void);
#define expect_status(value) expect_equal(read_status(), value)

// ---- Numbers

#define expect_equal(value, wanted) bench_expect_equal(HERE, #value, value, wanted)
void bench_expect_equal(struct place place, const char *what, uint64_t value, uint64_t wanted);

#define expect_between(value, low, high) bench_expect_between(HERE, #value, value, low, high)
void bench_expect_between(struct place place, const char *what, double value, double low,
                          double high);

#define expect_near(value, wanted, share)                                                          \
    expect_between(value, (wanted) * (1 - (share)), (wanted) * (1 + (share)))

#define expect_bytes(got, wanted, count) bench_expect_bytes(HERE, got, wanted, count)
void bench_expect_bytes(struct place place, const uint8_t *got, const uint8_t *wanted,
                        size_t count);

// ---- The wanted picture: the whole driven matrix, once for each blink phase

enum phase { PHASE_A = 1, PHASE_B = 2, BOTH_PHASES = PHASE_A | PHASE_B };

// Darkens both phases, and draws in both from then on.
void want_dark(void);
void want_in(enum phase phases);

// Dots off the matrix are ignored.
void want_dot(int x, int y, bool lit);
void want_lit(int x, int y, int width, int height);
void want_unlit(int x, int y, int width, int height);
void want_inverted(int x, int y, int width, int height);
// Rows of '#' and '.', split by spaces.
void want_art(int x, int y, const char *art);
// The low `width` bits, highest on the left.
void want_bits(int x, int y, unsigned bits, int width);
// Turns the whole picture left for right.
void want_mirrored(void);
// Moves each row y to place(y), or drops it if that is negative.
void want_rows_moved(int (*place)(int y));
// Settles, and wants what is on show.
void want_what_is_shown(void);

// Settles, and holds the frame against the wanted picture; either phase will do. On fw, where time
// is cheap, it goes on to see that both phases come, and nothing else.
#define expect_frame() bench_expect_frame(HERE)
void bench_expect_frame(struct place place);

// Holds the last frame against the wanted picture without letting time pass.
#define expect_frame_now() bench_expect_frame_now(HERE)
enum phase bench_expect_frame_now(struct place place);

// Waits for the other phase, and returns how many frames that took.
#define next_phase() bench_next_phase(HERE)
unsigned bench_next_phase(struct place place);

// Settles, and compares comseg_frame_text() without the spaces that end its lines.
#define expect_text(text) bench_expect_text(HERE, text)
void bench_expect_text(struct place place, const char *text);

// Of the last frame.
bool dot_is_lit(int x, int y);
unsigned count_lit(int left, int top, int width, int height);

#endif
