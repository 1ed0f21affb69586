// `make bench`: prints each figure beside its goal.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/array.h"
#include "sim/files/wall_clock.h"
#include "tests/bench/measure.h"

static unsigned missed;

void report(const char *work, double figure, const char *unit, enum goal goal, double limit) {
    bool met = goal == AT_LEAST ? figure >= limit : figure <= limit;
    missed += !met;
    printf("%-58s %10.*f %-9s %s %-7g %s\n", work, figure < 100 ? 2 : 0, figure, unit,
           goal == AT_LEAST ? ">=" : "<=", limit, met ? "" : "MISSED");
    fflush(stdout);
}

void require(bool condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "bench: it is not so that %s\n", what);
        exit(2);
    }
}

double wall_seconds(void) {
    return (double)wall_clock_ns() / 1e9;
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(const char *build);
    } rows[] = {{"rtl", bench_rtl},         {"idle", bench_idle},       {"live", bench_live},
                {"apu0066", bench_apu0066}, {"nju6645", bench_nju6645}, {"capture", bench_capture},
                {"process", bench_process}, {"scaling", bench_scaling}, {"build", bench_build}};
    unsigned run = 0;
    for (size_t i = 0; argc > 1 && i < COUNT_OF(rows); i++) {
        if (argc == 2 || strcmp(argv[2], rows[i].name) == 0) {
            rows[i].run(argv[1]);
            run++;
        }
    }
    if (!run) {
        fputs("usage: bench BUILD [ROW]; the rows are", stderr);
        for (size_t i = 0; i < COUNT_OF(rows); i++)
            fprintf(stderr, " %s", rows[i].name);
        fputc('\n', stderr);
        return 2;
    }
    printf("%u missed\n", missed);
    return 0;
}
