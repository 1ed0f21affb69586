// The checker's rules for the ST7920.
#include "tests/chips/st7920/facts.h"
#include "tests/support/violations.h"

static void start_clean(void) {
    st7920_start();
    expect_clean();
}

// The time runs to the end of the next access's first strobe, or to a serial byte's last clock.
static void send_after(uint64_t ns) {
    uint64_t lead_ns = bus_is("serial") ? 60 + 23 * 400 + 200 + 60 : 140 + 20;
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    wait_ns(ns - lead_ns);
    cmd("06");
    comseg_set_pace(dut(), COMSEG_PACE_NORMAL);
}

static void each_operation_has_its_time(void) {
    start_clean();
    cmd("02");
    send_after(72 * US);
    cmd("01");
    send_after(1600 * US);
    expect_clean();
    cmd("80");
    send_after(72 * US - 1);
    expect_report("busy", "71.999 us into an operation that takes 72.000 us");
    cmd("01");
    send_after(1600 * US - 1);
    expect_report("busy", "takes 1600.000 us");
}

static void the_start_takes_40_ms(void) {
    start_from(&(comseg_config){.flags = COMSEG_COLD}, DEFAULTS);
    wait_ns(39 * MS);
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    bus_is("4bit") ? nibble(3) : cmd("30");
    expect_report("reset-recovery", "after power-on; wait at least 40 ms");
    start_from(&(comseg_config){.flags = COMSEG_COLD}, DEFAULTS);
    initialise();
    expect_clean();
    expect_between(comseg_now(dut()), 40 * MS, 43 * MS);
}

static void a_reset_takes_10_us(void) {
    start_clean();
    for (uint64_t ns = 10 * US; ns >= 10 * US - 1; ns--) {
        expect_clean();
        comseg_set_pins(dut(), comseg_host_pins(dut()) & ~COMSEG_PIN_RESET);
        wait_ns(ns);
        comseg_set_pins(dut(), comseg_host_pins(dut()) | COMSEG_PIN_RESET);
    }
    expect_report("reset-pulse", "at least 10 us");
}

static void function_set_should_change_one_bit(void) {
    start_clean();
    st7920_function(EXTENDED);
    st7920_function(GRAPHICS);
    st7920_function(BASIC);
    st7920_function(GRAPHICS);
    expect_clean();
    st7920_function(BASIC);
    st7920_function(EXTENDED);
    expect_note("register-order", "more than one of DL, RE and G");
}

static void sr_picks_the_address_that_counts(void) {
    start_clean();
    st7920_function(EXTENDED);
    cmd("40");
    expect_clean();
    cmd("41");
    expect_report("register-order", "a scroll address is ignored");
    cmd("03 41");
    st7920_function(BASIC);
    cmd("40");
    expect_report("register-order", "a CGRAM address is ignored");
}

static void codes_outside_the_tables_are_named(void) {
    start_clean();
    cmd("00");
    expect_report("undefined-command", "00h");
    cmd("C0");
    expect_note("bad-address", "DDRAM address 40h");
    st7920_function(EXTENDED);
    cmd("0C");
    expect_note("undefined-command", "not in the extended set");
    cmd("BF 8F");
    expect_clean();
    cmd("80 90");
    expect_note("bad-address", "no X 16");
}

static void a_gdram_address_has_two_bytes(void) {
    start_clean();
    st7920_function(EXTENDED);
    cmd("85");
    data("00 00");
    expect_report("missing-parameter", "only its Y");
}

static void text_must_have_glyphs_and_fill_words(void) {
    start_clean();
    data("A1 A1 F7 FE 01 7F 00 20");
    expect_clean();
    data("AA A1");
    expect_note("no-glyph", "AAA1h");
    data("80 20");
    expect_note("no-glyph", "80h");
    data("41 D6");
    expect_note("broken-pair", "cannot straddle");
}

static void ram_on_show_must_have_been_written(void) {
    start_clean();
    data("00 02");
    settle();
    expect_note("unwritten-ram", "CGRAM 10h");
    st7920_define_characters();
    st7920_function(EXTENDED);
    st7920_function(GRAPHICS);
    for (unsigned y = 0; y < 32; y++) {
        cmd("%02X 80", 0x80 | y);
        fill_data("00 00", y < 31 ? 16 : 15);
    }
    settle();
    expect_note("unwritten-ram", "Y 31, X 15");
    data("00 00");
    settle();
    expect_clean();
}

static void a_blank_screen_has_its_reason(void) {
    start_clean();
    st7920_function(EXTENDED);
    cmd("80 80");
    data("FF FF");
    settle();
    expect_note("nothing-lit", "graphics are off");
    st7920_function(BASIC);
    cmd("A0");
    data("41 42");
    settle();
    expect_note("nothing-lit", "off the panel");
    st7920_function(EXTENDED);
    cmd("01");
    settle();
    expect_note("display-off", "standby");
}

static void a_capture_that_begins_in_graphics_is_told_so(void) {
    start("init=on");
    comseg_set_resolution(dut(), 1);
    cmd("80");
    data("41 42");
    cmd("90");
    expect_clean();
    cmd("88");
    expect_note("missing-init", "graphics=1");
    st7920_function(BASIC);
    cmd("80 88");
    expect_clean();
}

static void a_read_needs_its_dummy(void) {
    start_clean();
    expect_read("xx");
    cmd("80");
    expect_report("missing-dummy-read", "only one byte");
}

int main(void) {
    static const struct bench_case cases[] = {
        FW_CASE(each_operation_has_its_time),
        FW_CASE(the_start_takes_40_ms),
        FW_CASE(a_reset_takes_10_us),
        FW_CASE(function_set_should_change_one_bit),
        FW_CASE(sr_picks_the_address_that_counts),
        FW_CASE(codes_outside_the_tables_are_named),
        FW_CASE(a_gdram_address_has_two_bytes),
        FW_CASE(text_must_have_glyphs_and_fill_words),
        FW_CASE(ram_on_show_must_have_been_written),
        FW_CASE(a_blank_screen_has_its_reason),
        FW_CASE(a_capture_that_begins_in_graphics_is_told_so),
    };
    static const struct bench_case reads[] = {FW_CASE(a_read_needs_its_dummy)};
    return run_cases("st7920", cases) + run_cases("st7920 8bit 4bit", reads);
}
