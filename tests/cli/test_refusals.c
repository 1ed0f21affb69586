// Bad scripts, bad flags and the limits: exit status 2, the place and the cause, and nothing run.
#include "tests/cli/fixtures.h"

struct refusal {
    const char *input;
    const char *place, *cause;
};

static const struct refusal bad_scripts[] = {
    {"", "a.bus:1: ", "no chip is named"},
    {"\ncmd 01\n", "a.bus:2: ", "no chip is named"},
    {"chip\n", "a.bus:1: ", "no chip is named"},
    {"chip ks0108\n", "a.bus:1: ", "unknown chip 'ks0108'; the chips are apu0066"},
    {"chip gp1128\nchip nju6645\n", "a.bus:2: ", "has named the gp1128 already"},
    {"chip gp1128\nset panel=20x4\n", "a.bus:2: ", "has no setting 'panel'"},
    {"set bus=5bit\n\nchip apu0066\n", "a.bus:1: ", "takes 8bit, 4bit"},
    {"chip apu0066\nset panel=40x4\n", "a.bus:2: ", "replay each half"},
    {"chip apu0066\nset fosc=270\n", "a.bus:2: ", "Hz, kHz or MHz"},
    {"chip apu0066\nset\n", "a.bus:2: ", "needs KEY=VALUE"},
    {"chip apu0066\nset panel\n", "a.bus:2: ", "'panel' is not KEY=VALUE"},
    {LCD "set panel=20x4\n", "a.bus:3: ", "before the first bus statement"},
    {LCD "write 41\n", "a.bus:3: ", "unknown statement 'write'"},
    {LCD "cmd\n", "a.bus:3: ", "at least one byte"},
    {LCD "data 41 4G\n", "a.bus:3: ", "'4G' is not a byte"},
    {LCD "data 100\n", "a.bus:3: ", "'100' is not a byte"},
    {LCD "data 010\n", "a.bus:3: ", "'010' is not a byte"},
    {LCD "data 0x\n", "a.bus:3: ", "'0x' is not a byte"},
    {LCD "data 0x41h\n", "a.bus:3: ", "is not a byte"},
    {LCD "data -1\n", "a.bus:3: ", "is not a byte"},
    {LCD "data xx\n", "a.bus:3: ", "is not a byte"},
    {LCD "nibble 10\n", "a.bus:3: ", "one hex digit"},
    {NJU "nibble 3\n", "a.bus:3: ", "no 4-bit bus"},
    {LCD "text ABC\n", "a.bus:3: ", "double quotes"},
    {LCD "text \"ABC\n", "a.bus:3: ", "closing quote"},
    {LCD "text \"A\" B\n", "a.bus:3: ", "'B' is left over"},
    {LCD "text \"漢\"\n", "a.bus:3: ", "漢"},
    {"chip gp1128\ntext 20 \"A\"\n", "a.bus:2: ", "24"},
    {LCD "read\n", "a.bus:3: ", "decimal count"},
    {LCD "read 0\n", "a.bus:3: ", "decimal count"},
    {LCD "read 0A\n", "a.bus:3: ", "decimal count"},
    {LCD "read 16777217\n", "a.bus:3: ", "limit of 16777216"},
    {LCD "status 1\n", "a.bus:3: ", "left over"},
    {"chip gp1128\nstatus\n", "a.bus:2: ", "no status"},
    {LCD "expect 41\n", "a.bus:3: ", "no 'read' or 'status'"},
    {LCD "status\nexpect\n", "a.bus:4: ", "needs bytes"},
    {LCD "status\nexpect 4x\n", "a.bus:4: ", "not a byte"},
    {LCD "expect frame\n", "a.bus:3: ", "name is missing"},
    {LCD "expect frame none.pbm\n", "a.bus:3: ", "none.pbm: cannot read it"},
    {LCD "expect frame old.gif\n", "a.bus:3: ", "only with a .png, a .pbm or a .txt"},
    {LCD "wait 40\n", "a.bus:3: ", "ns, us, ms, s or frames"},
    {LCD "wait -1ms\n", "a.bus:3: ", "not a time"},
    {LCD "wait 1,5ms\n", "a.bus:3: ", "not a time"},
    {LCD "wait 0.5ns\n", "a.bus:3: ", "whole number of nanoseconds"},
    {LCD "wait 1.5frames\n", "a.bus:3: ", "whole number of frames"},
    {LCD "wait int\n", "a.bus:3: ", "no INT pin"},
    {"chip gp1128\nset listen=1\nwait int\n", "a.bus:3: ", "never driven"},
    {LCD "pace fast\n", "a.bus:3: ", "'normal' or 'burst'"},
    {LCD "reset now\n", "a.bus:3: ", "left over"},
    {LCD "snap a.jpg\n", "a.bus:3: ", ".png, .pbm or .txt"},
    {LCD "snap none/a.png\n", "a.bus:3: ", "cannot write it"},
    {"chip gp1128\nsnap a.txt\n", "a.bus:2: ", "no text"},
    {LCD "repeat 2\nrepeat 2\nend\n", "a.bus:3: ", "has no 'end'"},
    {LCD "end\n", "a.bus:3: ", "has no 'repeat'"},
    {LCD "repeat many\nend\n", "a.bus:3: ", "decimal count"},
    {LCD "repeat 0\nwrite\nend\n", "a.bus:4: ", "unknown statement"},
};

static const struct refusal past_limits[] = {
    {LCD "repeat 18446744073709551617\nend\n", "a.bus:3: ", "limit of 1000000000"},
    {LCD "repeat 100000\nrepeat 100000\nend\nend\n", "a.bus:4: ", "limit of 1000000000"},
    {LCD "repeat 100000\nread 100000\nend\n", "a.bus:4: ", "limit of 1000000000"},
    {LCD "wait 2592001s\n", "a.bus:3: ", "limit of 30 days"},
    {LCD "wait 18446744073709551617ns\n", "a.bus:3: ", "limit of 30 days"},
    {LCD "wait 2000000000000000frames\n", "a.bus:3: ", "limit of 30 days"},
    {LCD "repeat 31\nwait 86400s\nend\n", "a.bus:4: ", "limit of 30 days"},
};

static const struct refusal bad_flags[] = {
    {"", "Usage: ", "SUBCOMMAND"},
    {"walk", "comseg: ", "unknown subcommand 'walk'"},
    {"run", "comseg: ", "needs its INPUT"},
    {"serve a.bus", "comseg: ", "takes no argument"},
    {"run a.bus a.bus", "comseg: ", "one argument too many"},
    {"run a.bus --set bus=4bit panel=8x1", "comseg: ", "needs its own flag"},
    {"run none.bus", "none.bus: ", "No such file"},
    {"run .", ".: ", "Is a directory"},
    {"run none.sr", "comseg: ", "no chip is named"},
    {"run none.elf --chip apu0066", "none.elf: ", "needs --for"},
    {"run a.bus --colour", "comseg: ", "unknown flag '--colour'"},
    {"run a.bus --pty x", "comseg: ", "has no --pty"},
    {"run a.bus --chip", "comseg: ", "--chip needs a value"},
    {"run a.bus --report --strict", "comseg: ", "--report needs a value"},
    {"run a.bus --strict=yes", "comseg: ", "takes no value"},
    {"run a.bus --chip z80", "comseg: ", "--chip: unknown chip 'z80'"},
    {"run a.bus --set panel=3x3", "comseg: ", "--set: panel=3x3"},
    {"run a.bus --engine spice", "comseg: ", "rtl and fw"},
    {"run a.bus --for 2", "comseg: ", "--for: '2' is not a time"},
    {"run a.bus --for 0s", "comseg: ", "more than 0"},
    {"run a.bus --for 3601s", "comseg: ", "limit of 60 minutes"},
    {"run a.bus --clock 16", "comseg: ", "not a frequency"},
    {"run a.bus --clock 16MHz", "a.bus: ", "only for AVR"},
    {"run a.bus --mcu atmega8", "a.bus: ", "only for AVR"},
    {"run a.bus --samplerate 1MHz", "a.bus: ", "only for a capture"},
    {"run a.bus --pin e=D2", "a.bus: ", "only for a capture"},
    {"run a.bus --scale 33", "comseg: ", "from 1 to 32"},
    {"run a.bus --scale 0", "comseg: ", "from 1 to 32"},
    {"run a.bus --allow bussy", "comseg: ", "unknown rule 'bussy'; the rules are strobe-cycle"},
    {"run a.bus -o a.jpg", "a.jpg: ", ".png, .pbm or .txt"},
    {"run a.bus -o none/a.png", "none/a.png: ", "cannot write it"},
    {"run a.bus -o a.gif -o b.gif", "b.gif: ", "one GIF"},
    {"run a.bus --report .", ".: ", "Is a directory"},
    {"run a.bus --report ./a.bus", "./a.bus: ", "this is the input"},
    {"run a.bus --expect none.txt", "none.txt: ", "cannot read it"},
    {"run a.bus --expect a.txt --expect b.txt", "comseg: ", "given twice"},
    {"run a.bus --font kanji", "comseg: ", "--font: "},
    {"run a.bus --firmware a.bus", "a.bus: ", "not an ELF file"},
    {"run a.bus --firmware a.bus --engine fw", "comseg: ", "needs the rtl engine"},
    {"run a.bus --wave a.png", "a.png: ", ".fst"},
    {"run a.bus --wave a.vcd --wave-depth deep", "a.vcd: ", "datapath"},
    {"run a.bus --wave-to 1ms", "comseg: ", "need --wave"},
};

static void assert_refused(struct outcome outcome, const struct refusal *refusal) {
    assert_status(outcome, 2);
    assert_contains(outcome.err, refusal->cause);
    assert_contains(outcome.err, refusal->place);
    assert_memory_equal(outcome.err, refusal->place, strlen(refusal->place));
    assert_string_equal(outcome.out, "");
}

static void bad_scripts_are_refused(void **state) {
    (void)state;
    for (size_t index = 0; index < COUNT_OF(bad_scripts); index++)
        assert_refused(run_script(bad_scripts[index].input, ""), &bad_scripts[index]);
}

static void scripts_past_a_limit_are_refused(void **state) {
    (void)state;
    for (size_t index = 0; index < COUNT_OF(past_limits); index++)
        assert_refused(run_script(past_limits[index].input, ""), &past_limits[index]);
    assert_refused(run_script(LCD "wait 3601s\n", "--engine rtl"),
                   &(struct refusal){"", "a.bus:3: ", "--engine fw takes 30 days"});
}

static void bad_flags_are_refused(void **state) {
    (void)state;
    scratch_write("a.bus", LCD "status\n");
    for (size_t index = 0; index < COUNT_OF(bad_flags); index++)
        assert_refused(run_comseg("%s", bad_flags[index].input), &bad_flags[index]);
    assert_string_equal(run_shell("ls -A").out, "a.bus\n");
}

static void the_longest_wait_runs(void **state) {
    (void)state;
    assert_status(run_script(LCD "wait 2591999s\n", "--report r.json"), 0);
    assert_contains(scratch_read("r.json", NULL), "\t25919990");
}

static void repeats_nest_64_deep_and_no_more(void **state) {
    (void)state;
    static const char nest[] = "{ printf '" LCD "'; yes 'repeat 1' | head -n $n; echo status;"
                               "yes end | head -n $n; } | comseg run - --engine fw";
    assert_string_equal(run_shell("n=64; %s", nest).out, "status: 00\n");
    assert_refused(run_shell("n=65; %s", nest),
                   &(struct refusal){"", "<stdin>:67: ", "limit of 64"});
}

static void endless_input_is_refused(void **state) {
    (void)state;
    assert_refused(run_shell("yes 'pace burst' | comseg run -"),
                   &(struct refusal){"", "<stdin>:10000001: ", "limit of 10000000 statements"});
    assert_refused(run_shell("yes | tr -d '\\n' | comseg run -"),
                   &(struct refusal){"", "<stdin>:1: ", "limit of 16 MiB"});
}

static void a_bad_last_line_leaves_every_file_as_it_was(void **state) {
    (void)state;
    assert_status(run_shell("for f in s.txt o.png o.gif r.json w.vcd; do echo old >$f; done"), 0);
    struct outcome outcome =
        run_script(LCD "status\nsnap s.txt\nsnap new.pbm\ndata 4G\n",
                   "-o o.png -o o.gif -o new.txt --report r.json --wave w.vcd");
    assert_refused(outcome, &(struct refusal){"", "a.bus:6: ", "4G"});
    assert_string_equal(run_shell("cat s.txt o.png o.gif r.json w.vcd | uniq; ls -A").out,
                        "old\na.bus\no.gif\no.png\nr.json\ns.txt\nw.vcd\n");
}

static void a_capture_that_goes_bad_leaves_every_file_as_it_was(void **state) {
    (void)state;
    assert_status(run_script(LCD, "--wave a.vcd"), 0);
    assert_status(
        run_shell("echo '#never' >>a.vcd; for f in o.png o.gif w.vcd; do echo old >$f; done"), 0);
    assert_refused(
        run_comseg("run a.vcd --chip apu0066 --engine fw -o o.png -o o.gif --wave w.vcd"),
        &(struct refusal){"", "a.vcd:", "never"});
    assert_string_equal(run_shell("cat o.png o.gif w.vcd | uniq; ls -A").out,
                        "old\na.bus\na.vcd\no.gif\no.png\nw.vcd\n");
}

static void a_users_text_cannot_command_the_terminal(void **state) {
    (void)state;
    scratch_write("\x1b[2J.bus", "\x1b]0;title\x07\xc2\x9b%s\n");
    struct outcome outcome = run_comseg("run ./*.bus");
    assert_status(outcome, 2);
    assert_contains(outcome.err,
                    "./\\x1B[2J.bus:1: unknown statement '\\x1B]0;title\\x07\\xC2\\x9B%s'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(bad_scripts_are_refused),
        scratch_test(scripts_past_a_limit_are_refused),
        scratch_test(bad_flags_are_refused),
        scratch_test(the_longest_wait_runs),
        scratch_test(repeats_nest_64_deep_and_no_more),
        scratch_test(endless_input_is_refused),
        scratch_test(a_bad_last_line_leaves_every_file_as_it_was),
        scratch_test(a_capture_that_goes_bad_leaves_every_file_as_it_was),
        scratch_test(a_users_text_cannot_command_the_terminal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
