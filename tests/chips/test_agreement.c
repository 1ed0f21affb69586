// Seeded random traffic gives the same reads and frames on both engines.
#include <stdio.h>
#include <string.h>

#include "tests/support/bench.h"
#include "tests/support/facts.h"
#include "tests/support/traffic.h"

static void compare(const char *straps, unsigned flags) {
    char settings[80];
    snprintf(settings, sizeof settings, "bus=%s %s", case_bus(), straps);
    uint64_t seed = flags + 2 * (strlen(case_chip()) + 16 * (uint64_t)case_bus()[0]);
    struct comparison_totals totals = compare_engines(&(struct comparison){.chip = case_chip(),
                                                                           .settings = settings,
                                                                           .seed = seed,
                                                                           .flags = flags,
                                                                           .transfers = 2400,
                                                                           .frames = 4});
    expect_between(totals.bytes_read, has_start_byte() ? 0 : 50, totals.transfers);
    expect_between(totals.lit_frames, 1, totals.frames);
}

static void what_a_driver_might_send(void) {
    compare("", 0);
}

static void anything_at_all_with_the_straps_set(void) {
    compare(facts()->straps, TRAFFIC_WILD);
}

int main(void) {
    static const struct bench_case cases[] = {
        RTL_CASE(what_a_driver_might_send),
        RTL_CASE(anything_at_all_with_the_straps_set),
    };
    return run_cases(EVERY_CHIP, cases);
}
