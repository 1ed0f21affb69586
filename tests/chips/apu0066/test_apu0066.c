// APU0066: RAM, the address counter, the bus widths and the busy flag.
#include "tests/chips/apu0066/facts.h"
#include "tests/chips/apu0066/timed_host.h"

enum { BUSY = 0x80 };

static void start_with(unsigned format) {
    start(DEFAULTS);
    initialise();
    apu0066_function(format);
}

static void set_width(void) {
    if (bus_is("4bit"))
        nibble(2);
}

static void expect_power_on_state(void) {
    set_width();
    apu0066_function(APU0066_ONE_LINE);
    expect_status(0x00);
    for (int i = 0; i < 10; i++)
        expect_read("20 20 20 20 20 20 20 20");
    expect_status(0x00);
    static const uint8_t zeros[64];
    expect_pattern_ram(0, zeros, sizeof zeros);
    cmd("80");
    data("41 42");
    expect_status(0x02);
}

static void powers_on_with_spaces_and_blank_patterns(void) {
    start(DEFAULTS);
    expect_power_on_state();
}

static void a_power_cycle_forgets_everything(void) {
    start(DEFAULTS);
    show_test_card(1);
    cmd("04 18");
    pulse_reset();
    expect_power_on_state();
    want_dark();
    expect_frame();
}

static void one_line_wraps_after_80_characters(void) {
    start_with(APU0066_ONE_LINE);
    cmd("A7");
    data("41");
    expect_status(0x28);
    cmd("CF");
    data("42 43");
    expect_status(0x01);
    cmd("04 80");
    expect_read("43 42");
    expect_status(0x4e);
}

static void two_lines_run_into_each_other(void) {
    start_with(APU0066_TWO_LINES);
    cmd("A7");
    data("41 42");
    expect_status(0x41);
    cmd("E7");
    data("43 44");
    expect_status(0x01);
    cmd("A7");
    expect_read("41 42");
    cmd("E7");
    expect_read("43 44");

    cmd("04 C0");
    expect_read("42 41");
    expect_status(0x26);
    cmd("80");
    data("45 46");
    expect_status(0x66);
    cmd("80");
    expect_read("45 46");
}

static void addresses_out_of_range_are_folded(void) {
    start_with(APU0066_TWO_LINES);
    for (unsigned address = 0x28; address <= 0x7f; address++) {
        trying("two lines, address %02Xh", address);
        cmd("%02X", 0x80 | address);
        expect_status(address < 0x40 ? address + 0x18 : address < 0x68 ? address : address - 0x68);
    }
    apu0066_function(APU0066_ONE_LINE);
    for (unsigned address = 0x28; address <= 0x7f; address++) {
        trying("one line, address %02Xh", address);
        cmd("%02X", 0x80 | address);
        expect_status(address < 0x50 ? address : address - 0x50);
    }
}

static void all_of_ddram_reads_back(void) {
    uint8_t written[80], got[80];
    fill_with_noise(written, sizeof written, 0);
    start_with(APU0066_TWO_LINES);
    data_bytes(written, sizeof written);
    cmd("80");
    read_bytes(got, sizeof got);
    expect_bytes(got, written, sizeof got);
}

static void clear_fills_with_spaces_and_forces_increment(void) {
    start_with(APU0066_TWO_LINES);
    cmd("04 81");
    data("41 42 43");
    cmd("45");
    data("15");
    cmd("01");
    expect_status(0x00);
    expect_read("20 20");
    expect_status(0x02);
    cmd("E7");
    expect_read("20");
    cmd("45");
    expect_read("15");
}

static void home_keeps_text_and_direction(void) {
    start_with(APU0066_TWO_LINES);
    data("41 42");
    for (unsigned home = 0x02; home <= 0x03; home++) {
        cmd("04 45 %02X", home);
        expect_status(0x00);
        expect_read("41");
        expect_status(0x67);
    }
}

static void cursor_moves_step_the_counter(void) {
    start_with(APU0066_TWO_LINES);
    for (unsigned unused_bits = 0; unused_bits < 4; unused_bits++) {
        cmd("A7 %02X", 0x14 | unused_bits);
        expect_status(0x40);
        cmd("80 %02X", 0x10 | unused_bits);
        expect_status(0x67);
    }
    cmd("04 85 14");
    expect_status(0x06);
    cmd("18 18 1C");
    expect_status(0x06);
    data("41");
    cmd("14");
    expect_read("41");
}

static void cgram_holds_eight_bits_and_wraps(void) {
    start_with(APU0066_TWO_LINES);
    cmd("7E");
    data("FF A5 C3");
    expect_status(0x01);
    cmd("7E");
    expect_read("FF A5 C3");
    cmd("04 40");
    expect_read("C3 A5");
    expect_status(0x3e);
}

static void cgram_stays_selected_through_other_commands(void) {
    start_with(APU0066_TWO_LINES);
    cmd("68 0E 06 18");
    apu0066_function(APU0066_TWO_LINES);
    data("11");
    expect_status(0x29);
    cmd("68");
    expect_read("11");
    cmd("C0");
    expect_read("20");
}

static void a_read_after_a_write_gives_the_byte_at_the_counter(void) {
    start_with(APU0066_TWO_LINES);
    data("41 42 43");
    cmd("80");
    data("58");
    expect_read("42 43");
}

static void three_threes_and_a_two_restore_four_bits(void) {
    start(DEFAULTS);
    for (int stray = -1; stray < 16; stray++) {
        trying("after the lone nibble %d", stray);
        if (stray >= 0)
            nibble(stray);
        initialise();
        cmd("C5");
        data("4B");
        expect_status(0x46);
        cmd("C5");
        expect_read("4B");
    }
}

static void unwired_data_pins_read_high(void) {
    start("bus=4bit");
    nibble(0x9);
    nibble(0x2);
    expect_status(0x1f);
}

static void four_bit_mode_ignores_the_low_pins(void) {
    start("bus=8bit");
    cmd("28 CA 5A 3F 8F");
    expect_status(0x45);
}

static void a_read_after_a_lone_nibble_starts_a_new_byte(void) {
    start("bus=4bit");
    nibble(2);
    cmd("28 A5");
    nibble(0xa);
    expect_status(0x25);
}

static void a_new_width_holds_from_the_next_strobe(void) {
    start("bus=4bit");
    nibble(0x9);
    wait_ns(100 * US);
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    nibble(0x2);
    expect_status(BUSY | 0x1f);
}

// A poll on four wires takes 1 us, and the flag is timed in whole microseconds.
static void expect_busy_for(double table_us, unsigned fosc_khz) {
    double wanted_ns = table_us * US * 250 / fosc_khz;
    expect_between(time_until_ready(), wanted_ns - 2 * US, wanted_ns + 3 * US);
}

static void busy_lasts_the_tables_times(void) {
    static const unsigned frequencies_khz[] = {250, 125, 350};
    static const uint8_t commands[] = {0x01, 0x02, 0x06, 0x0c, 0x14, 0x18, 0x40, 0x80};
    for (size_t i = 0; i < COUNT_OF(frequencies_khz); i++) {
        unsigned khz = frequencies_khz[i];
        start("fosc=%ukHz", khz);
        initialise();
        for (size_t j = 0; j < COUNT_OF(commands); j++) {
            trying("%u kHz, command %02Xh", khz, commands[j]);
            cmd("%02X", commands[j]);
            expect_busy_for(commands[j] <= 0x02 ? 1640 : 40, khz);
        }
        trying("%u kHz, Function Set, a read and a write", khz);
        apu0066_function(APU0066_TWO_LINES);
        expect_busy_for(40, khz);
        expect_read("20");
        expect_busy_for(46, khz);
        data("41");
        expect_busy_for(46, khz);
        cmd("01");
        expect_busy_for(1640, khz);
        expect_read("20");
        expect_busy_for(46, khz);
    }
}

// rtl must also have loaded its firmware, for which it has 500,000 cycles.
static void busy_lasts_10_ms_after_power_on(void) {
    start_from(&(comseg_config){.flags = COMSEG_COLD}, "bus=8bit");
    wait_until(1 * MS);
    time_until_ready();
    expect_between(comseg_now(dut()), 10 * MS - 10 * US, on_rtl() ? 21 * MS : 10 * MS + 10 * US);
}

static void writes_while_busy_are_carried_out_in_order(void) {
    start_with(APU0066_TWO_LINES);
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    data("58 58 58");
    cmd("01 81");
    data("41 42");
    comseg_set_pace(dut(), COMSEG_PACE_NORMAL);
    cmd("80");
    expect_read("20 41 42 20");
}

static void function_set_and_instruction_00h_keep_the_address(void) {
    start_with(APU0066_TWO_LINES);
    cmd("C3 00");
    apu0066_function(APU0066_ONE_LINE);
    expect_status(0x43);
    cmd("A5");
    apu0066_function(APU0066_TWO_LINES);
    expect_status(0x25);
}

int main(void) {
    static const struct bench_case cases[] = {
        CASE(powers_on_with_spaces_and_blank_patterns),
        CASE(a_power_cycle_forgets_everything),
        CASE(one_line_wraps_after_80_characters),
        CASE(two_lines_run_into_each_other),
        CASE(addresses_out_of_range_are_folded),
        CASE(all_of_ddram_reads_back),
        CASE(clear_fills_with_spaces_and_forces_increment),
        CASE(home_keeps_text_and_direction),
        CASE(cursor_moves_step_the_counter),
        CASE(cgram_holds_eight_bits_and_wraps),
        CASE(cgram_stays_selected_through_other_commands),
        CASE(a_read_after_a_write_gives_the_byte_at_the_counter),
        CASE(three_threes_and_a_two_restore_four_bits),
        SLOW_CASE(unwired_data_pins_read_high),
        SLOW_CASE(four_bit_mode_ignores_the_low_pins),
        SLOW_CASE(a_read_after_a_lone_nibble_starts_a_new_byte),
        SLOW_CASE(a_new_width_holds_from_the_next_strobe),
        CASE(busy_lasts_the_tables_times),
        SLOW_CASE(busy_lasts_10_ms_after_power_on),
        CASE(writes_while_busy_are_carried_out_in_order),
        CASE(function_set_and_instruction_00h_keep_the_address),
    };
    return run_cases("apu0066", cases);
}
