// Reports as the command gives them, for a script and for a capture.
#include <stdio.h>

#include "tests/support/bench.h"
#include "tests/support/command.h"

static const char *const engines[] = {"fw", "rtl"};

static void a_script_is_blamed_by_line(void **state) {
    (void)state;
    scratch_write("a.bus", "chip gp1128\ncmd 14\ndata 20\ncmd 09\nread 1\n");
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        struct outcome outcome = run_comseg("run a.bus --strict --engine %s", engines[i]);
        assert_status(outcome, 1);
        assert_contains(outcome.err, "a.bus:5: ");
        assert_contains(outcome.err, "[missing-dummy-read]");
    }
    assert_status(run_comseg("run a.bus --strict --engine fw --allow missing-dummy-read"), 0);
}

// One pulse on E, a single sample long, which ends on line 6.
static void write_capture(const char *rate) {
    char text[256];
    snprintf(text, sizeof text,
             "; Samplerate: %s\nRS,E,D0,D1,D2,D3,D4,D5,D6,D7\n0,0,0,0,1,1,0,0,0,0\n"
             "0,0,0,0,1,1,0,0,0,0\n0,1,0,0,1,1,0,0,0,0\n0,0,0,0,1,1,0,0,0,0\n",
             rate);
    scratch_write("a.csv", text);
}

// The limit is 220 ns, and a pulse seen in one sample may be nearly two long.
static void a_capture_is_blamed_only_for_what_it_resolves(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        write_capture("10 MHz");
        struct outcome outcome =
            run_comseg("run a.csv --chip apu0066 --strict --engine %s", engines[i]);
        assert_status(outcome, 1);
        assert_contains(outcome.err, "a.csv:6: ");
        assert_contains(outcome.err, "lasted 100 ns");
        write_capture("8 MHz");
        assert_status(run_comseg("run a.csv --chip apu0066 --strict --engine %s", engines[i]), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(a_script_is_blamed_by_line),
                                       scratch_test(a_capture_is_blamed_only_for_what_it_resolves)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
