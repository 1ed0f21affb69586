// What the ST7920's instructions do to its picture.
#include "tests/chips/st7920/facts.h"
#include "tests/support/periods.h"
#include "tests/support/violations.h"

static void start_with_characters(void) {
    st7920_start();
    st7920_define_characters();
}

static void put_character(unsigned address, unsigned index) {
    cmd("%02X", 0x80 | address);
    data("00 %02X", 2 * index);
}

// Lights 16 dots. Leaves the extended set in force.
static void put_bar(unsigned y, unsigned x) {
    st7920_function(GRAPHICS);
    cmd("%02X %02X", 0x80 | y, 0x80 | x);
    data("FF FF");
}

static void user_characters_ignore_bits_3_and_0(void) {
    start_with_characters();
    cmd("8F");
    data("00 09 00 0B");
    st7920_want_character(240, 0, 0);
    st7920_want_character(0, 16, 1);
    expect_frame();
}

static void graphics_invert_text_and_stay_on_in_the_basic_set(void) {
    start_with_characters();
    put_character(0x11, 1);
    st7920_function(EXTENDED);
    cmd("93 81");
    data("FF 00 80 01");
    st7920_want_character(16, 16, 1);
    expect_frame();

    st7920_function(GRAPHICS);
    st7920_function(BASIC);
    want_inverted(16, 19, 8, 1);
    want_dot(32, 19, true);
    want_dot(47, 19, true);
    expect_frame();

    cmd("08");
    want_dark();
    expect_frame();
}

static void the_display_shifts_text_alone_and_home_undoes_it(void) {
    start_with_characters();
    put_character(0x00, 0);
    put_character(0x1f, 1);
    put_bar(5, 7);
    st7920_function(BASIC);
    cmd("18 1C 18");
    st7920_want_character(240, 0, 0);
    st7920_want_character(224, 16, 1);
    want_lit(112, 5, 16, 1);
    expect_frame();

    cmd("02 1C");
    want_dark();
    st7920_want_character(16, 0, 0);
    st7920_want_character(0, 16, 1);
    want_lit(112, 5, 16, 1);
    expect_frame();
}

// Of these, only whole words of DDRAM count: two to the left, and one back.
static void entry_shift_comes_once_for_each_word_of_text(void) {
    st7920_start();
    cmd("07");
    st7920_define_characters();
    put_character(4, 0);
    data("00 02 20");
    cmd("05 90");
    data("20 20");
    st7920_want_character(48, 0, 0);
    st7920_want_character(64, 0, 1);
    expect_frame();
}

static void scrolling_moves_both_layers_round_64_rows(void) {
    start_with_characters();
    put_character(0x00, 0);
    put_character(0x32, 1);
    put_bar(45, 15);
    put_bar(20, 0);
    cmd("03 68 02 41");
    st7920_want_character(0, 24, 0);
    st7920_want_character(32, 8, 1);
    want_lit(240, 5, 16, 1);
    expect_frame();
}

static void reverse_toggles_for_each_line_and_follows_it(void) {
    start_with_characters();
    put_character(0x10, 0);
    put_bar(17, 4);
    cmd("04 05 07 04");
    st7920_want_character(0, 16, 0);
    want_lit(64, 17, 16, 1);
    want_inverted(0, 16, 256, 16);
    expect_frame();

    cmd("06 07 03 64");
    want_dark();
    want_lit(0, 0, 256, 12);
    expect_frame();
}

static void the_cursor_is_a_word_wide_and_only_in_ddram(void) {
    st7920_start();
    cmd("0E 93");
    data("20");
    want_lit(48, 31, 16, 1);
    expect_frame();
    cmd("53");
    want_dark();
    expect_frame();
}

static void blink_inverts_the_cell_every_32_frames(void) {
    start_with_characters();
    put_character(1, 0);
    cmd("0D 81");
    st7920_want_character(16, 0, 0);
    want_in(PHASE_B);
    want_inverted(16, 0, 16, 16);
    expect_frame();
    next_phase();
    if (!on_rtl())
        expect_equal(next_phase(), 32);
}

static void standby_lasts_until_an_instruction_which_is_carried_out(void) {
    st7920_start();
    put_bar(0, 0);
    cmd("01");
    data("F0");
    expect_frame();
    assert_false(comseg_get_stats(dut()).scanning);
    cmd("81 80");
    data("0F");
    want_lit(0, 0, 20, 1);
    want_lit(4, 1, 4, 1);
    expect_frame();
}

static void a_reset_undoes_scroll_reverse_shift_and_graphics(void) {
    start_with_characters();
    cmd("18 07");
    put_bar(0, 0);
    cmd("04 03 45");
    pulse_reset();
    initialise();
    put_character(0, 1);
    st7920_want_character(0, 0, 1);
    expect_frame();
}

// The input begins within a row, and has no Function set.
static void a_late_start_may_be_in_graphics(void) {
    start("init=on graphics=1");
    data("41 42");
    cmd("85 82");
    data("FF FF");
    want_lit(32, 5, 16, 1);
    expect_frame();
    expect_clean();
}

static void clear_wipes_the_test_screen(void) {
    start("init=on graphics=1");
    for (int pressed = 1; pressed >= 0; pressed--) {
        expect_ok(comseg_press_button(dut(), pressed));
        wait_ns(MS);
    }
    expect_text("comseg ST7920\n显示测试\n0123456789 ☺♥♫→\n��������\n");
    cmd("01");
    expect_frame();
}

static void a_frame_is_9900_clocks(void) {
    start_on("");
    expect_period("1/33", 9900 / 0.54);
    start_on("fosc=600kHz");
    expect_period("1/33 at 600 kHz", 9900 / 0.6);
}

static void text_is_read_off_the_folded_panel(void) {
    start_with_characters();
    cmd("80");
    expect_ok(comseg_text(dut(), "A中文→|"));
    cmd("90");
    data("00 00 41 80 00 42");
    cmd("88");
    expect_ok(comseg_text(dut(), "row 3, to an end"));
    cmd("9F");
    expect_ok(comseg_text(dut(), "末"));
    expect_text("A 中文→|\n�A  B\nrow 3, to an end\n              末\n");
}

static void a_panel_of_32_rows_is_cut_to_its_width(void) {
    start_on("panel=144x32");
    expect_ok(comseg_text(dut(), "eighteen columns, and more"));
    expect_text("eighteen columns,\n\n");
}

int main(void) {
    static const struct bench_case cases[] = {
        SLOW_CASE(user_characters_ignore_bits_3_and_0),
        SLOW_CASE(graphics_invert_text_and_stay_on_in_the_basic_set),
        SLOW_CASE(the_display_shifts_text_alone_and_home_undoes_it),
        SLOW_CASE(entry_shift_comes_once_for_each_word_of_text),
        SLOW_CASE(scrolling_moves_both_layers_round_64_rows),
        SLOW_CASE(reverse_toggles_for_each_line_and_follows_it),
        SLOW_CASE(the_cursor_is_a_word_wide_and_only_in_ddram),
        SLOW_CASE(blink_inverts_the_cell_every_32_frames),
        SLOW_CASE(standby_lasts_until_an_instruction_which_is_carried_out),
        SLOW_CASE(a_reset_undoes_scroll_reverse_shift_and_graphics),
        SLOW_CASE(a_late_start_may_be_in_graphics),
        SLOW_CASE(a_frame_is_9900_clocks),
        SLOW_CASE(text_is_read_off_the_folded_panel),
        FW_CASE(a_panel_of_32_rows_is_cut_to_its_width),
    };
    static const struct bench_case button[] = {RTL_CASE(clear_wipes_the_test_screen)};
    return run_cases("st7920", cases) + run_cases("st7920 8bit", button);
}
