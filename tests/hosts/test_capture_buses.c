// Every chip and bus mode, through every capture format and back out as a script. The captures are
// of a correct driver, with reads, so they must replay without a word of warning.
#include "tests/hosts/trace.h"

// The captures are timed by fw, so the waits before reads are there for rtl's turnaround.
#define APU0066_TEXT "cmd 01 0C\ntext \"Hello\"\ncmd 81\nread 2\nexpect 65 6C\nstatus\n"
#define UPD16681_SCRIPT                                                                            \
    "reset\ncmd 48 00\nrepeat 72\ntext \" \"\nend\ncmd 48 00\ntext \"漢字 ok\"\n"                \
    "cmd 49 00\nrepeat 12\ndata 00\nend\n"                                                         \
    "cmd 48 00\ncmd B4\nwait 5ms\nread 2\nexpect 02 41\ncmd B0\ncmd 0F\n"
#define NJU6645_SCRIPT                                                                             \
    "cmd 01\ntext \"漢字 ok\"\nstatus\ncmd F1 60 70 82 F0\ndata 5A C3\n"                         \
    "cmd F1 60 70 82 F0\nwait 2ms\nread 3\nexpect xx 5A C3\ncmd 21\n"
#define GP1128_SCRIPT                                                                              \
    "cmd 14\ndata 20\ncmd 0E\ndata 00\ncmd 0F\ndata 00\ntext \"漢字\"\ncmd 08\ndata 5A C3\n"     \
    "cmd 0E\ndata 00\ncmd 0F\ndata 01\ncmd 09\nwait 2ms\nread 3\nexpect xx 5A C3\n"                \
    "cmd 13\ndata 00\ncmd 01\n"

static const struct mode {
    const char *chip, *bus, *script;
    const char *text; // NULL for the chip that has none
} modes[] = {
    {"apu0066", "bus=8bit", "cmd 38\n" APU0066_TEXT, "Hello"},
    {"apu0066", "bus=4bit", "nibble 2\ncmd 28\n" APU0066_TEXT, "Hello"},
    {"upd16681", "bus=parallel", UPD16681_SCRIPT, "漢字 ok"},
    {"upd16681", "bus=serial", UPD16681_SCRIPT, "漢字 ok"},
    {"upd16681a", "bus=parallel", UPD16681_SCRIPT, "漢字 ok"},
    {"upd16681a", "bus=serial", UPD16681_SCRIPT, "漢字 ok"},
    {"nju6645", "bus=80", NJU6645_SCRIPT, "漢字 ok"},
    {"nju6645", "bus=68", NJU6645_SCRIPT, "漢字 ok"},
    {"nju6645", "bus=serial", NJU6645_SCRIPT, "漢字 ok"},
    {"gp1128", "bus=80", GP1128_SCRIPT, NULL},
};

// The bus is never named: the channels must imply it.
static void replay(const struct mode *mode, const char *file, const char *engine) {
    struct outcome outcome = run_comseg(
        "run %s --chip %s --engine %s --strict --allow unwritten-ram --expect want.pbm %s", file,
        mode->chip, engine, mode->text ? "-o got.txt" : "");
    assert_status(outcome, 0);
    assert_lacks(outcome.err, "differ");
    if (mode->text)
        assert_contains(scratch_read("got.txt", NULL), mode->text);
}

static void every_format_replays(void **state) {
    const struct mode *mode = *state;
    scratch_write("source.bus", mode->script);
    assert_status(run_comseg("run source.bus --chip %s --set %s --engine fw -o want.pbm "
                             "--wave a.vcd --wave-depth pins",
                             mode->chip, mode->bus),
                  0);
    // A dark frame would be matched by a replay that did nothing.
    assert_status(run_shell("tail -n +3 want.pbm | tr -d '\\0' | grep -qa ."), 0);

    const struct trace *trace = trace_of_script(mode->chip, mode->bus, mode->script);
    save_csv(trace, "a.csv");
    save_sigrok(trace, "a.sr", (struct sigrok_layout){2, 10, 2, .chunk_bytes = 1 << 16});
    replay(mode, "a.vcd", "fw");
    replay(mode, "a.csv", "fw");
    replay(mode, "a.sr", "fw");

    assert_status(run_comseg("decode a.sr --chip %s -o out.bus", mode->chip), 0);
    assert_contains(scratch_read("out.bus", NULL), mode->bus);
    replay(mode, "out.bus", "fw");
    replay(mode, "a.sr", "rtl");
}

int main(void) {
    static char names[COUNT_OF(modes)][64];
    struct CMUnitTest tests[COUNT_OF(modes)];
    for (size_t index = 0; index < COUNT_OF(modes); index++) {
        snprintf(names[index], sizeof *names, "%s %s", modes[index].chip, modes[index].bus);
        tests[index] = (struct CMUnitTest){names[index], every_format_replays, scratch_setup,
                                           scratch_teardown, (void *)&modes[index]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
