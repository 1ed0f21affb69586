// AVR firmware, unmodified, pin to pin with a device.
#include <stdlib.h>
#include <string.h>

#include "tests/hosts/trace.h"

#define STDIODEMO "\"$COMSEG_BUILD/stdiodemo/stdiodemo"
#define STDIODEMO_PINS                                                                             \
    " --chip apu0066 --pin rs=PA6 --pin rw=PA4 --pin e=PA5"                                        \
    " --pin d4=PA0 --pin d5=PA1 --pin d6=PA2 --pin d7=PA3"
#define STDIODEMO_BOARD " --mcu atmega16 --clock 1MHz --for 60ms" STDIODEMO_PINS

#define UNO " --mcu atmega328p --clock 16MHz"
#define KANJI "\"$COMSEG_BUILD/kanji.elf\" --chip upd16681a" UNO
#define SKETCHES "\"$COMSEG_BUILD/arduino/tests/hosts\"/"

static const char *const engines[] = {"fw", "rtl"};

static void stdiodemo_says_hello_on_both_engines(void **state) {
    (void)state;
    for (size_t engine = 0; engine < COUNT_OF(engines); engine++) {
        struct outcome outcome =
            run_comseg("run " STDIODEMO ".elf\"" STDIODEMO_BOARD " --engine %s", engines[engine]);
        assert_status(outcome, 0);
        // Nothing else is printed: not libsimavr's notes, nor the demo's prompt on its UART.
        assert_string_equal(outcome.out, "Hello world!    \n                \n");
    }
}

static void stdiodemo_runs_from_hex_however_it_was_saved(void **state) {
    (void)state;
    run_shell("tr -d '\\r' <" STDIODEMO ".hex\" | tr A-F a-f | sed G >lower.HEX");
    assert_contains(run_comseg("run " STDIODEMO ".hex\" --engine fw" STDIODEMO_BOARD).out,
                    "Hello world!");
    assert_contains(run_comseg("run lower.HEX --engine fw" STDIODEMO_BOARD).out, "Hello world!");
}

static void stdiodemo_sees_the_busy_flag_and_waits(void **state) {
    (void)state;
    struct outcome outcome = run_comseg("decode " STDIODEMO ".elf\"" STDIODEMO_BOARD);
    assert_status(outcome, 0);
    assert_contains(outcome.out, "status 80  busy");
    assert_lacks(outcome.err, "[busy]");
    // Its first strobe follows the C start-up code and a delay of 15 ms.
    assert_in_range(strtod(outcome.out, NULL) * 1e6, 15000, 17000);
}

static void a_clock_too_fast_for_its_delays_is_reported(void **state) {
    (void)state;
    struct outcome outcome =
        run_comseg("run " STDIODEMO ".elf\" --engine fw --mcu ATmega16 "
                   "--clock 16MHz --for 30ms --start-delay 0ms --strict" STDIODEMO_PINS);
    assert_status(outcome, 1);
    assert_contains(outcome.err, "[reset-recovery]");
    assert_contains(outcome.err, "[strobe-width]");
}

static void a_sketch_drives_a_kanji_chip_over_spi(void **state) {
    (void)state;
    for (size_t engine = 0; engine < COUNT_OF(engines); engine++) {
        struct outcome outcome =
            run_comseg("run " KANJI " --pin stb=10 --pin sck=13 --pin data=11 --pin reset=D9 "
                       "--for 160ms --engine %s --strict -o a.txt",
                       engines[engine]);
        assert_status(outcome, 0);
        const char *text = scratch_read("a.txt", NULL);
        assert_contains(text, "漢字の表示");
        assert_contains(text, "Read back 241");
        assert_contains(text, "Up 0.1 s");
    }
}

#define NJU6645_SPI                                                                                \
    "run " SKETCHES "nju6645_spi.elf --chip nju6645" UNO                                           \
    " --pin cs=PB2 --pin rs=pb1 --pin rw=8 --pin scl=PB5 --pin sda=PB3 --for 30ms"

static void spi_keeps_its_mode_order_and_rate(void **state) {
    (void)state;
    for (size_t engine = 0; engine < COUNT_OF(engines); engine++)
        assert_contains(run_comseg(NJU6645_SPI " --engine %s", engines[engine]).out, "漢");

    // At 4 MHz SCL changes every 125 ns, and no other interval on this bus is as common.
    struct outcome outcome =
        run_comseg(NJU6645_SPI " --engine fw --wave a.vcd && "
                               "awk '/^#/ { t = substr($0, 2); n[t - last]++; last = t } "
                               "END { for (d in n) print n[d], d }' a.vcd | sort -rn | head -n 1");
    assert_contains(outcome.out, " 125\n");
}

// INT comes every 6.56 ms, so ten more of those periods add ten to the count that the sketch keeps
// in display RAM, starting from A0h.
static void int_wakes_a_sketch_that_reads_ram_back(void **state) {
    (void)state;
    unsigned counts[2] = {0};
    for (unsigned run = 0; run < 2 * COUNT_OF(engines); run++) {
        struct outcome outcome = run_comseg(
            "decode " SKETCHES "gp1128_int.elf --chip gp1128" UNO " --engine %s --for %uus "
            "--pin int=2 --pin cs=A0 --pin cd=A1 --pin wr=16 --pin rd=A3 "
            "$(for n in 0 1 2 3 4 5 6 7; do echo --pin d$n=$((n + 4)); done) >list && "
            "grep 'data .* at 000h' list | tail -n 1",
            engines[run / 2], 30000 + run % 2 * 65600);
        assert_status(outcome, 0);
        counts[run % 2] = (unsigned)strtoul(strstr(outcome.out, "data") + strlen("data"), NULL, 16);
        assert_in_range(counts[run % 2], 0xa1, 0xaf);
        if (run % 2)
            assert_int_equal(counts[1], counts[0] + 10);
    }
}

static void bad_flags_are_explained(void **state) {
    (void)state;
    assert_refused("needs --mcu, one of", STDIODEMO ".elf\" --clock 1MHz --for 1ms" STDIODEMO_PINS);
    assert_refused("--mcu pic16 is not one of atmega128,",
                   STDIODEMO ".elf\"" STDIODEMO_BOARD " --mcu pic16");
    assert_refused("needs --clock", STDIODEMO ".elf\" --mcu atmega16 --for 1ms" STDIODEMO_PINS);
    assert_refused("--pin e=12: no such pin; the atmega16 has PA0-PA7, PB0-PB7, PC0-PC7, PD0-PD7\n",
                   STDIODEMO ".elf\"" STDIODEMO_BOARD " --pin e=12");
    assert_refused("no pin for sck of the upd16681a with bus=serial",
                   KANJI " --for 1ms --pin stb=10 --pin data=11");
    assert_refused("that pin is also given to", KANJI " --for 1ms --pin sck=13 --pin data=PB5");
}

static void bad_files_are_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {":02000000FFCF30\n:02000200FFCF00\n:00000001FF\n",
         "a.hex:2: the record's checksum is wrong"},
        {":02000000FFCF30\n", "a.hex:1: there is no end record"},
        {"\n:04000000FFCF2E\n", "a.hex:2: the record's length"},
        {":02000000FFCG30\n", "a.hex:1: the record is not pairs of hex digits"},
        {"hello\n", "a.hex:1: not an Intel HEX record"},
        {":00000001FF\n", "a.hex:1: there is no program"},
        {":02400000FFCFF0\n:00000001FF\n", "a.hex:1: this needs 16386 bytes of flash"},
        // nop, then erased flash
        {":020000000000FE\n:00000001FF\n", "the program ran off the end of flash"},
        // sts 0xffff, r0
        {":040000000092FFFF6C\n:00000001FF\n", "a write outside RAM"},
        // the unassigned opcode 0001h
        {":020000000100FD\n:00000001FF\n", "an invalid instruction"},
    };
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        scratch_write("a.hex", cases[index][0]);
        assert_refused(cases[index][1], "a.hex" STDIODEMO_BOARD);
    }
    run_shell("head -c 200 " STDIODEMO ".elf\" >cut.elf; cp /bin/sh sh.elf; echo text >text.elf");
    assert_refused("cut.elf:1: ", "cut.elf" STDIODEMO_BOARD);
    assert_refused("sh.elf:1: this ELF file is not for an AVR", "sh.elf" STDIODEMO_BOARD);
    assert_refused("text.elf:1: not an ELF file", "text.elf" STDIODEMO_BOARD);
}

static void every_core_starts_quietly(void **state) {
    (void)state;
    scratch_write("idle.hex", ":02000000FFCF30\n:00000001FF\n");
    struct outcome outcome = run_shell(
        "for mcu in $(comseg run idle.hex --chip upd16681 --for 1ms 2>&1 | sed 's/.*one of//; "
        "s/,//g'); "
        "do comseg run idle.hex --chip upd16681 --engine fw --mcu $mcu --clock 1MHz --for 1ms "
        "--pin sck=PB0 --pin data=PB1 -o a.pbm || exit; ran=$mcu; done; test -n \"$ran\"");
    assert_status(outcome, 0);
    assert_string_equal(outcome.out, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(stdiodemo_says_hello_on_both_engines),
        scratch_test(stdiodemo_runs_from_hex_however_it_was_saved),
        scratch_test(stdiodemo_sees_the_busy_flag_and_waits),
        scratch_test(a_clock_too_fast_for_its_delays_is_reported),
        scratch_test(a_sketch_drives_a_kanji_chip_over_spi),
        scratch_test(spi_keeps_its_mode_order_and_rate),
        scratch_test(int_wakes_a_sketch_that_reads_ram_back),
        scratch_test(bad_flags_are_explained),
        scratch_test(bad_files_are_refused),
        scratch_test(every_core_starts_quietly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
