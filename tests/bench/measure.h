// What the benchmark's rows share. Each figure but the first is the best of several runs, since
// other work on the machine only ever adds time.
#ifndef TESTS_BENCH_MEASURE_H
#define TESTS_BENCH_MEASURE_H

#include <stdbool.h>

enum goal { AT_LEAST, AT_MOST };

// Prints a row, and remembers whether it missed its goal.
void report(const char *work, double figure, const char *unit, enum goal goal, double limit);

// Ends the benchmark unless the work that was timed really happened.
void require(bool condition, const char *what);

double wall_seconds(void);

// `build` is the build folder.
void bench_rtl(const char *build);
void bench_idle(const char *build);
void bench_live(const char *build);
void bench_apu0066(const char *build);
void bench_nju6645(const char *build);
void bench_capture(const char *build);
void bench_process(const char *build);
void bench_scaling(const char *build);
void bench_build(const char *build);

#endif
