// The ST7920's instructions, as its status and its three memories show them.
#include "tests/chips/st7920/facts.h"

static void seek_gdram(unsigned y, unsigned x) {
    cmd("%02X %02X", 0x80 | y, 0x80 | x);
}

static void each_memory_reads_back_after_a_dummy(void) {
    st7920_start();
    cmd("A5");
    data("11 22 33 44");
    cmd("65");
    data("55 66 77 88");
    st7920_function(EXTENDED);
    seek_gdram(0x25, 5);
    data("99 AA BB CC");
    seek_gdram(0x25, 4);
    expect_read("xx 00 00 99 AA BB CC 00");
    st7920_function(BASIC);
    cmd("A4");
    expect_read("xx 20 20 11 22");
    expect_read("33 44 20");
    cmd("65");
    expect_read("xx 55 66 77 88 00");
}

static void ac_moves_after_a_words_second_byte(void) {
    st7920_start();
    for (unsigned ram = 0x40; ram <= 0x80; ram += 0x40) {
        cmd("%02X", ram | 0x0f);
        data("41");
        expect_status(0x0f);
        data("42");
        expect_status(0x10);
        expect_read("xx xx");
        expect_status(0x10);
        expect_read("xx");
        expect_status(0x11);
        cmd("%02X", ram | 0x3f);
        data("41 42 43 44");
        expect_status(0x01);
        cmd("%02X", ram);
        expect_read("xx 43 44");
    }
}

static void gdrams_x_wraps_and_its_y_stays(void) {
    st7920_start();
    st7920_function(EXTENDED);
    seek_gdram(63, 15);
    expect_status(15);
    data("01 02 03 04 05 06");
    expect_status(2);
    seek_gdram(63, 15);
    expect_read("xx 01 02 03 04 05 06");
    seek_gdram(0, 0);
    expect_read("xx 00 00");
}

static void a_lone_y_keeps_x_and_data_makes_the_next_byte_a_y(void) {
    st7920_start();
    st7920_function(EXTENDED);
    seek_gdram(1, 3);
    data("11 11");
    cmd("82");
    data("22 22");
    cmd("83");
    st7920_function(EXTENDED);
    cmd("84");
    expect_status(5);
    cmd("87");
    data("44 44");
    cmd("82");
    expect_read("xx 00");
    seek_gdram(2, 4);
    expect_read("xx 22 22");
    seek_gdram(4, 7);
    expect_read("xx 44 44");
}

static void only_a_new_address_returns_to_the_high_byte(void) {
    static const char *const returning[] = {"80", "02", "10 14", "01"};
    st7920_start();
    for (size_t i = 0; i < COUNT_OF(returning); i++) {
        trying("%s", returning[i]);
        cmd("01");
        data("41");
        cmd("%s", returning[i]);
        data("42");
        cmd("06 0C 18");
        st7920_function(BASIC);
        data("43");
        cmd("80");
        expect_read("xx 42 43 20");
    }
}

static void reads_and_writes_share_the_byte_flag(void) {
    st7920_start();
    data("41 42 43 44");
    cmd("80");
    expect_read("xx 41");
    data("58 59");
    expect_read("xx 44");
    cmd("80");
    expect_read("xx 41 58 59 44");
}

static void counting_down_keeps_the_high_byte_first(void) {
    st7920_start();
    for (unsigned ram = 0x40; ram <= 0x80; ram += 0x40) {
        cmd("%02X", ram | 2);
        data("0A 0B");
        cmd("04 %02X", ram | 1);
        data("01 02 03 04 05 06");
        expect_status(0x3e);
        cmd("%02X", ram | 2);
        expect_read("xx 0A 0B 01 02 03");
        cmd("06");
        expect_read("xx 04 01 02");
        cmd("%02X", ram | 0x3f);
        expect_read("xx 05 06 03 04");
    }
    cmd("04");
    st7920_function(EXTENDED);
    seek_gdram(9, 0);
    data("01 02 03 04");
    expect_status(14);
    seek_gdram(10, 0);
    expect_read("xx 00 00");
    seek_gdram(9, 0);
    expect_read("xx 01 02 03 04");
    st7920_function(BASIC);
    cmd("06");
    st7920_function(EXTENDED);
    seek_gdram(9, 15);
    expect_read("xx 03 04 01 02");
}

static void the_cursor_moves_by_a_word_and_home_returns(void) {
    st7920_start();
    cmd("10");
    expect_status(0x3f);
    cmd("14 14 14");
    expect_status(2);
    cmd("18 1C 1C");
    expect_status(2);
    data("41 42");
    cmd("50 03");
    expect_status(0);
    expect_read("xx 20 20 20 20 41 42");
}

static void clear_fills_ddram_alone_and_counts_up_again(void) {
    st7920_start();
    cmd("BF");
    data("41 42");
    cmd("40");
    data("43 44");
    st7920_function(EXTENDED);
    seek_gdram(0, 0);
    data("45 46");
    st7920_function(BASIC);
    cmd("04 01");
    data("47 48");
    expect_status(1);
    cmd("BF");
    expect_read("xx 20 20 47 48");
    cmd("40");
    expect_read("xx 43 44");
    st7920_function(EXTENDED);
    seek_gdram(0, 0);
    expect_read("xx 45 46");
}

static void sr_shuts_cgram_addresses_out(void) {
    st7920_start();
    st7920_function(EXTENDED);
    cmd("03");
    st7920_function(BASIC);
    cmd("85 47");
    expect_status(5);
    st7920_function(EXTENDED);
    cmd("02 49 00");
    expect_status(5);
    st7920_function(BASIC);
    cmd("47");
    expect_status(7);
    cmd("C3");
    expect_status(3);
}

static void a_reset_keeps_cgram_and_gdram(void) {
    st7920_start();
    data("41 42");
    cmd("40");
    data("43 44");
    cmd("04");
    st7920_function(EXTENDED);
    cmd("03");
    seek_gdram(0, 0);
    data("45 46");
    pulse_reset();
    if (bus_is("4bit")) {
        nibble(2);
        st7920_function(BASIC);
    }
    expect_status(0);
    expect_read("xx 20 20");
    expect_status(1);
    cmd("40");
    expect_read("xx 43 44");
    st7920_function(EXTENDED);
    seek_gdram(0, 0);
    expect_read("xx 45 46");
}

// The last access has just ended. Polling finds the end of BF to within a status read.
static void expect_busy_for(double us) {
    uint64_t began = comseg_now(dut());
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    while (read_status() & 0x80)
        expect_between(comseg_now(dut()) - began, 0, 3 * MS);
    expect_between((double)(comseg_now(dut()) - began) / US, us - 2, us + 5);
    comseg_set_pace(dut(), COMSEG_PACE_NORMAL);
}

static void bf_lasts_the_execution_time(void) {
    st7920_start();
    settle();
    cmd("02");
    expect_busy_for(72);
    cmd("01");
    expect_busy_for(1600);
    data("41");
    expect_busy_for(72);
    expect_read("xx");
    expect_busy_for(72);
    st7920_function(EXTENDED);
    seek_gdram(0, 0);
    data("01 02 03");
    expect_busy_for(72);
    cmd("01");
    expect_busy_for(72);

    start("fosc=480kHz init=on");
    cmd("01");
    expect_busy_for(1800);
}

int main(void) {
    static const struct bench_case cases[] = {
        CASE(each_memory_reads_back_after_a_dummy),
        CASE(ac_moves_after_a_words_second_byte),
        CASE(gdrams_x_wraps_and_its_y_stays),
        CASE(a_lone_y_keeps_x_and_data_makes_the_next_byte_a_y),
        CASE(only_a_new_address_returns_to_the_high_byte),
        CASE(reads_and_writes_share_the_byte_flag),
        CASE(counting_down_keeps_the_high_byte_first),
        CASE(the_cursor_moves_by_a_word_and_home_returns),
        CASE(clear_fills_ddram_alone_and_counts_up_again),
        CASE(sr_shuts_cgram_addresses_out),
        CASE(a_reset_keeps_cgram_and_gdram),
        SLOW_CASE(bf_lasts_the_execution_time),
    };
    return run_cases("st7920 8bit 4bit", cases);
}
