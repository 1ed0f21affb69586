// Whole processes: the command, and make.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for wait4()

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/bench/measure.h"

#define CAPTURE "../shared/captures/hd44780-customcharacter.sr"
#define CAPTURE_SECONDS 10

struct cost {
    double seconds, megabytes, cpu_seconds;
};

static const struct cost unmeasured = {INFINITY, INFINITY, INFINITY};

static struct cost cheaper(struct cost a, struct cost b) {
    return (struct cost){fmin(a.seconds, b.seconds), fmin(a.megabytes, b.megabytes),
                         fmin(a.cpu_seconds, b.cpu_seconds)};
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

// The least time and memory over `runs` runs of a line of sh, whose own start is included.
__attribute__((format(printf, 2, 3))) static struct cost run(unsigned runs, const char *format,
                                                             ...) {
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    struct cost best = unmeasured;
    while (runs--) {
        double start = wall_seconds();
        pid_t child = fork();
        if (child == 0) {
            execl("/bin/sh", "sh", "-c", line, (char *)NULL);
            _exit(127);
        }
        int status = 0;
        struct rusage usage = {0};
        require(child > 0 && wait4(child, &status, 0, &usage) == child && status == 0, line);
        best = cheaper(best,
                       (struct cost){wall_seconds() - start, (double)usage.ru_maxrss * 1024 / 1e6,
                                     seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime)});
    }
    return best;
}

void bench_capture(const char *build) {
    if (access(CAPTURE, R_OK) != 0) {
        printf("fw: replay of a real capture is skipped: there is no %s\n", CAPTURE);
        return;
    }
    struct cost cost =
        run(5, "exec %s/comseg run %s --chip apu0066 --engine fw >/dev/null 2>&1", build, CAPTURE);
    report("fw: replay hd44780-customcharacter.sr", CAPTURE_SECONDS / cost.seconds, "x real",
           AT_LEAST, 50);
}

void bench_process(const char *build) {
    struct cost cost =
        run(20, "exec %s/comseg run docs/examples/nju6645.bus --engine fw -o %s/bench.png", build,
            build);
    report("fw: the NJU6645 example to PNG, time", cost.seconds * 1000, "ms", AT_MOST, 30);
    report("fw: the NJU6645 example to PNG, memory", cost.megabytes, "MB", AT_MOST, 16);
}

// A chip's example and then a second of waiting, from the process's start.
static void idle(const char *build, const char *chip, double goal) {
    struct cost costs[2] = {unmeasured, unmeasured};
    for (unsigned turn = 0; turn < 2 * 3; turn++)
        costs[turn % 2] = cheaper(costs[turn % 2], run(1,
                                                       "echo wait 1s | cat docs/examples/%s.bus - "
                                                       "| %s/comseg run - --set skip=%u >/dev/null",
                                                       chip, build, turn % 2));
    char work[80];
    snprintf(work, sizeof work, "rtl: the %s example left idle, against skip=0", chip);
    report(work, costs[0].cpu_seconds / costs[1].cpu_seconds, "x", AT_LEAST, goal);
}

void bench_idle(const char *build) {
    idle(build, "apu0066", 8);
    idle(build, "upd16681", 6);
    idle(build, "gp1128", 3);
    idle(build, "nju6645", 1.8);
}

// --live holds a run back to real time, so the figure is of the time that it did not sleep. With no
// display, the window is drawn in memory.
void bench_live(const char *build) {
    enum { SECONDS = 2 };
    struct cost cost =
        run(3,
            "%s exec %s/comseg run %s/stdiodemo/stdiodemo.elf --chip apu0066 --mcu atmega16 "
            "--clock 1MHz --for %ds --live --pin rs=PA6 --pin rw=PA4 --pin e=PA5 --pin d4=PA0 "
            "--pin d5=PA1 --pin d6=PA2 --pin d7=PA3 -o %s/bench.txt </dev/null",
            getenv("DISPLAY") ? "" : "SDL_VIDEODRIVER=dummy", build, build, SECONDS, build);
    run(1, "grep -q 'Hello world' %s/bench.txt", build);
    report("rtl: avr-libc's demo for 2 s with --live", SECONDS / cost.cpu_seconds, "x real",
           AT_LEAST, 1);
}

// Each writes an input of a size to a file.
static void write_script(FILE *file, unsigned size) {
    fputs("cmd 38 0C\n", file);
    for (unsigned line = 0; line < 500 * size; line++)
        fprintf(file, "data %02X 42 43 44\n", 0x20 + line % 0x60);
}

static void write_capture(FILE *file, unsigned size) {
    fputs("Time [s],RS,E,D0,D1,D2,D3,D4,D5,D6,D7\n", file);
    for (unsigned row = 0; row < 2000 * size; row++)
        fprintf(file, "%.6f,1,%u,%u,0,0,0,0,0,1,0\n", row * 20e-6, row % 4 == 1, row / 4 % 2);
}

static void write_wait(FILE *file, unsigned size) {
    fprintf(file, "cmd 38 0F\nwait %ums\n", 100 * size);
}

static void scale(const char *build, const char *what, const char *extension, const char *engine,
                  void (*write)(FILE *, unsigned), unsigned size, bool same_memory) {
    char paths[2][512];
    for (unsigned i = 0; i < 2; i++) {
        snprintf(paths[i], sizeof paths[i], "%s/bench%u.%s", build, i, extension);
        FILE *file = fopen(paths[i], "w");
        require(file != NULL, "the build folder is writable");
        write(file, i ? 10 * size : size);
        require(fclose(file) == 0, "the input was written");
    }
    // The two take turns, so that a slow spell of the machine falls on both.
    struct cost costs[2] = {unmeasured, unmeasured};
    for (unsigned turn = 0; turn < 2 * 5; turn++)
        costs[turn % 2] = cheaper(
            costs[turn % 2],
            run(1,
                "exec %s/comseg run %s --chip apu0066 --engine %s --allow display-off >/dev/null",
                build, paths[turn % 2], engine));
    remove(paths[0]);
    remove(paths[1]);

    char work[80];
    snprintf(work, sizeof work, "%s: ten times the %s, time", engine, what);
    report(work, costs[1].seconds / costs[0].seconds, "x", AT_MOST, 11);
    snprintf(work, sizeof work, "%s: ten times the %s, memory", engine, what);
    if (same_memory)
        report(work, costs[1].megabytes / costs[0].megabytes, "x", AT_MOST, 1.05);
}

void bench_scaling(const char *build) {
    scale(build, "script", "bus", "rtl", write_script, 1, false);
    scale(build, "script", "bus", "fw", write_script, 100, false);
    scale(build, "capture", "csv", "rtl", write_capture, 1, true);
    scale(build, "capture", "csv", "fw", write_capture, 100, true);
    scale(build, "wait", "bus", "rtl", write_wait, 3, true);
    scale(build, "wait", "bus", "fw", write_wait, 1, true);
}

// The core is copied in, as `make setup` would have left it.
void bench_build(const char *build) {
    run(1, "rm -rf %s/clean && mkdir %s/clean && cp -rp %s/picorv32 %s/clean", build, build, build,
        build);
    struct cost cost =
        run(1, "env -u MAKEFLAGS -u MAKELEVEL CCACHE_DISABLE=1 make -s -j2 BUILD=%s/clean", build);
    run(1, "rm -rf %s/clean", build);
    report("make -j2 from clean", cost.seconds, "s", AT_MOST, 90);
}
