// The checker's rules for the APU0066.
#include "tests/chips/apu0066/timed_host.h"
#include "tests/support/listener.h"

static void start_ready(const char *settings) {
    start("init=%s %s", case_bus(), settings);
}

static void execution_times_are_exact(void) {
    start_ready("");
    try_execution_time(0, 0x06, 40 * US, "39.999 us into an operation that takes 40.000 us");
    try_execution_time(COMSEG_PIN_RS, 'A', 46 * US, "takes 46.000 us");
    try_execution_time(0, 0x01, 1640 * US, "takes 1640.000 us");
    try_execution_time(0, 0x03, 1640 * US, "takes 1640.000 us");
}

static void execution_times_follow_fosc(void) {
    start_ready("fosc=312.5kHz");
    try_execution_time(0, 0x06, 32 * US, "takes 32.000 us at fosc=312kHz");
}

static void a_burst_folds_into_one_entry(void) {
    start_ready("");
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    comseg_set_line(dut(), 3);
    cmd("01");
    comseg_set_line(dut(), 4);
    data("41");
    uint64_t second_ns = comseg_now(dut());
    comseg_set_line(dut(), 5);
    wait_ns(100 * US);
    data("42 43");
    comseg_violation violation = expect_report("busy", "takes 1640.000 us");
    expect_equal(violation.count, 3);
    expect_equal(violation.line, 4);
    expect_between(violation.time_ns, second_ns - 500, second_ns);
}

static void a_host_that_polls_is_never_blamed(void) {
    start_ready("");
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    unsigned busy_reads = 0;
    for (unsigned i = 0; i < 40; i++) {
        i % 8 ? data("41") : cmd("%02X", i ? 0x80 : 0x01);
        wait_ns(37 * i);
        while (read_status() & 0x80)
            assert_true(++busy_reads < 100000);
    }
    assert_true(busy_reads > 40);
    expect_clean();
}

static void the_usual_initialisation_is_right(void) {
    start_from(&(comseg_config){.flags = COMSEG_COLD}, DEFAULTS);
    for (unsigned again = 0; again < 2; again++) {
        strobe(comseg_now(dut()) + (again ? MS : 15 * MS), 0x30);
        strobe(comseg_now(dut()) + 4100 * US, 0x30);
        strobe(comseg_now(dut()) + 100 * US, 0x30);
        if (bus_is("4bit"))
            strobe(comseg_now(dut()) + 100 * US, 0x20);
        cmd("%02X 08 01 06 0C", bus_is("4bit") ? 0x28 : 0x38);
        data("48 69");
    }
    expect_text("Hi\n\n");
    expect_clean();
}

static void power_on_takes_ten_milliseconds(void) {
    start_from(&(comseg_config){.flags = COMSEG_COLD}, DEFAULTS);
    strobe(10 * MS - 1, 0x30);
    expect_report("reset-recovery", "9999.999 us after power-on; wait at least 10000.000 us");
    start_from(&(comseg_config){.flags = COMSEG_COLD}, DEFAULTS);
    strobe(9 * MS, COMSEG_PIN_RW);
    strobe(10 * MS, 0x30);
    expect_clean();
}

static void addresses_must_exist(void) {
    start_ready("");
    cmd("80 A7 C0 E7");
    expect_clean();
    static const uint8_t missing[] = {0x28, 0x3f, 0x68, 0x7f};
    for (size_t i = 0; i < COUNT_OF(missing); i++) {
        cmd("%02X", 0x80 | missing[i]);
        expect_report("bad-address", "use 00h-27h or 40h-67h");
    }
    cmd("%02X A8 CF", bus_is("4bit") ? 0x20 : 0x30);
    expect_clean();
    cmd("D0");
    expect_report("bad-address", "50h does not exist with one line");
    cmd("00");
    expect_report("undefined-command", "00h");
}

static void a_read_needs_an_address_after_a_write(void) {
    start_ready("");
    data("41");
    cmd("80");
    expect_read("41 20");
    data("42");
    cmd("10");
    expect_read("42");
    expect_clean();
    data("43");
    expect_read("xx xx");
    expect_equal(expect_report("read-after-write", "set the address first").count, 1);
}

static void the_nibbles_of_a_byte_must_agree(void) {
    start("init=4bit");
    strobe(10 * US, COMSEG_PIN_RS | 0x80);
    strobe(20 * US, 0x80);
    strobe(30 * US, 0x00);
    expect_report("partial-byte", "two pulses");
}

static void user_characters_must_be_written(void) {
    start_ready("");
    cmd("48");
    data("01 02 03 04 05 06 07");
    cmd("80");
    data("09");
    settle();
    expect_note("unwritten-ram", "CGRAM 0Fh was never written; write 08h-0Fh");
    cmd("4F");
    data("00");
    settle();
    expect_clean();
}

static void only_what_is_on_the_panel_is_judged(void) {
    start_ready("");
    cmd("D0");
    data("02");
    settle();
    expect_clean();
    cmd("08 18");
    settle();
    expect_clean();
    cmd("0C");
    settle();
    expect_note("unwritten-ram", "user character 02h");
}

static void tall_characters_have_eleven_rows(void) {
    start_ready("panel=16x1");
    cmd("%02X 50", bus_is("4bit") ? 0x24 : 0x34);
    fill_data("1F", 10);
    cmd("80");
    data("03");
    settle();
    expect_note("unwritten-ram", "CGRAM 1Ah was never written; write 10h-1Ah");
}

static void a_capture_is_not_blamed_for_its_start(void) {
    start(DEFAULTS);
    comseg_set_resolution(dut(), 5);
    comseg_set_pins(dut(), comseg_host_pins(dut()) | COMSEG_PIN_E);
    wait_ns(10);
    comseg_set_pins(dut(), comseg_host_pins(dut()) & ~COMSEG_PIN_E);
    strobe(2 * US, 0xd0);
    if (bus_is("4bit"))
        nibble(2);
    cmd("80 0C");
    data("00");
    settle();
    expect_note("unwritten-ram", "user character 00h");
}

static void a_read_needs_an_address_after_power_on(void) {
    start("bus=8bit");
    cmd("38 0C");
    expect_read("20 20");
    expect_equal(expect_note("no-address", "set the address first").count, 1);
    pulse_reset();
    cmd("02");
    expect_read("20");
    expect_clean();
}

static void just_the_codes_outside_the_rom_have_no_glyph(void) {
    start_ready("");
    for (unsigned code = 0x10; code <= 0xff; code++) {
        trying("%02Xh", code);
        data("%02X", code);
        code < 0x20 || (code >= 0x80 && code < 0xa0) ? (void)expect_note("no-glyph", "")
                                                     : expect_clean();
    }
    cmd("40");
    data("1F");
    expect_clean();
}

// The recorded chip was faster than the table, and said so.
static void a_capture_is_excused_by_the_real_busy_flag(void) {
    start_ready("");
    comseg_set_resolution(dut(), 5);
    send(10 * US, 0, 0x01);
    send(20 * US, COMSEG_PIN_RW, 0x80);
    send(30 * US, 0, 0x06);
    expect_report("busy", "1640.000 us");
    send(40 * US, COMSEG_PIN_RW, 0x00);
    send(50 * US, 0, 0x06);
    expect_clean();
}

static void names_the_apu0066s(void) {
    start_listening(bus_is("4bit") ? "init=4bit" : "init=8bit");
    cmd("01 02 05 06 0E 18 14 A7");
    expect_heard("Display clear | Return home | Entry mode: decrement, shift on | "
                 "Entry mode: increment, shift off | Display on, cursor on, blink off | "
                 "Shift display left | Shift cursor right | Set DDRAM address 27h");
    data("41 B1");
    read_status();
    expect_heard("data 41h 'A' at 27h | data B1h 'ｱ' at 40h | status: ready, address 41h");
    cmd("7F");
    data("1F");
    expect_read("00");
    cmd("34");
    expect_heard("Set CGRAM address 3Fh | data 1Fh at CGRAM 3Fh | read 00h at CGRAM 00h | "
                 "Set function: 8 bits, 1 line, 5x10");
    pulse_reset();
    expect_heard("power off | power on");
}

int main(void) {
    static const struct bench_case cases[] = {
        CASE(execution_times_are_exact),
        FW_CASE(execution_times_follow_fosc),
        SLOW_CASE(a_burst_folds_into_one_entry),
        CASE(a_host_that_polls_is_never_blamed),
        SLOW_CASE(the_usual_initialisation_is_right),
        SLOW_CASE(power_on_takes_ten_milliseconds),
        SLOW_CASE(addresses_must_exist),
        SLOW_CASE(a_read_needs_an_address_after_a_write),
        SLOW_CASE(the_nibbles_of_a_byte_must_agree),
        SLOW_CASE(user_characters_must_be_written),
        FW_CASE(only_what_is_on_the_panel_is_judged),
        FW_CASE(tall_characters_have_eleven_rows),
        FW_CASE(a_capture_is_not_blamed_for_its_start),
        FW_CASE(a_capture_is_excused_by_the_real_busy_flag),
        FW_CASE(a_read_needs_an_address_after_power_on),
        FW_CASE(just_the_codes_outside_the_rom_have_no_glyph),
        FW_CASE(names_the_apu0066s),
    };
    return run_cases("apu0066", cases);
}
