// The words that the checker puts to each transfer.
#include <stdio.h>
#include <string.h>

#include "tests/support/bench.h"

static char heard[2048];

static void listen(void *user, const comseg_transfer *transfer, const char *meaning) {
    (void)user;
    size_t used = strlen(heard);
    if (transfer->kind != COMSEG_DESELECT)
        snprintf(heard + used, sizeof heard - used, "%s%s", used ? " | " : "", meaning);
}

static void start_listening(const char *settings) {
    start("%s", settings);
    heard[0] = '\0';
    expect_ok(comseg_observe(dut(), &(comseg_observer){.transfer = listen}));
}

#define expect_heard(text) (assert_string_equal(heard, text), heard[0] = '\0')

static void names_the_apu0066s(void) {
    start_listening(bus_is("4bit") ? "init=4bit" : "init=8bit");
    cmd("01 02 05 06 0E 18 14 A7");
    expect_heard("Display clear | Return home | Entry mode: decrement, shift on | "
                 "Entry mode: increment, shift off | Display on, cursor on, blink off | "
                 "Shift display left | Shift cursor right | Set DDRAM address 27h");
    data("41 B1");
    read_status();
    expect_heard("data 41h 'A' at 27h | data B1h at 40h | status: ready, address 41h");
    cmd("7F");
    data("1F");
    expect_read("00");
    cmd("34");
    expect_heard("Set CGRAM address 3Fh | data 1Fh at CGRAM 3Fh | read 00h at CGRAM 00h | "
                 "Set function: 8 bits, 1 line, 5x10");
    pulse_reset();
    expect_heard("power off | power on");
}

static void names_the_upd16681s(void) {
    start_listening("");
    cmd("48 47");
    cmd("B0 22 41 81 01");
    expect_heard("Set DDRAM address | address 47h | Data write, increment | "
                 "data 22h, first of two | data 41h: full-width 0241h, reverse at 47h | "
                 "data 81h, first of two | data 01h: half-width 0101h 'A' at 00h");
    cmd("39 1E");
    cmd("4A 03 15");
    cmd("43");
    cmd("0F");
    cmd("FF");
    expect_heard("Scroll lines: 1 4 | by 30 dots | Set PBRAM address | address 03h | "
                 "data 15h at PBRAM 03h | Pictograph blink on, external clock | Display on | "
                 "undefined command FFh");
}

static void names_the_nju6645s(void) {
    start_listening("");
    cmd("01 25 55 93");
    expect_heard("Display clear | Display control: matrix on, icons off, reversed | "
                 "Display/entry mode: superimpose, read-modify-write | Display duty ratio: 3h");
    data("1A 41 80 41");
    expect_heard("data 1Ah, first of two | data 41h: full-size 1A41h at 000h | "
                 "data 80h, first of two | data 41h: half-size 'A', blink at 002h");
    cmd("F1 6F 7F 8D");
    data("55");
    expect_read("xx 00");
    expect_heard("RE flag: 1h | RAM address set 1: Fh | RAM address set 2: Fh | "
                 "RAM address set 3: Dh, giving DFFh | data 55h at CGRAM DFFh | dummy read | "
                 "read 00h at CGRAM 200h");
}

static void names_the_gp1128s(void) {
    start_listening("");
    cmd("07");
    data("41 04 48");
    cmd("08");
    data("55");
    cmd("09");
    expect_read("xx 00");
    expect_heard("Write characters | code 41h, low | code 04h, high | "
                 "size 48h: 16x16 character 0441h at 000h | Write data | data 55h at 080h | "
                 "Read data | dummy read | read 00h at 081h");
}

int main(void) {
    static const struct bench_case apu0066[] = {FW_CASE(names_the_apu0066s)};
    static const struct bench_case upd16681[] = {FW_CASE(names_the_upd16681s)};
    static const struct bench_case nju6645[] = {FW_CASE(names_the_nju6645s)};
    static const struct bench_case gp1128[] = {FW_CASE(names_the_gp1128s)};
    return run_cases("apu0066", apu0066) + run_cases("upd16681 upd16681a", upd16681) +
           run_cases("nju6645", nju6645) + run_cases("gp1128", gp1128);
}
