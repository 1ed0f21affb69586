// comseg_frame_text(): every character comes back as itself, however the picture is arranged.
#include <iconv.h>
#include <stdio.h>
#include <string.h>

#include "sim/lib/inspect.h"
#include "sim/lib/text/text.h"
#include "tests/fonts/page.h"
#include "tests/support/facts.h"

enum { MAX_TEXT = 1024 };

static void text(const char *characters) {
    uint8_t bytes[MAX_CODE_BYTES * MAX_TEXT];
    size_t count;
    comseg_error error;
    if (!text_encode(device_setup(dut()), 0, characters, strlen(characters), bytes, &count, &error))
        fail_at(HERE, "%s", error.message);
    data_bytes(bytes, count);
}

static void write_line(unsigned line, const char *characters) {
    facts()->go_to_line(line, 0);
    text(characters);
}

static void expect_exact_text(const char *wanted) {
    char got[MAX_TEXT];
    settle();
    expect_equal(comseg_frame_text(dut(), got, sizeof got), strlen(wanted));
    assert_string_equal(got, wanted);
}

static void expect_text_while_blinking(const char *wanted) {
    for (unsigned i = 0; i < 8; i++) {
        expect_text(wanted);
        wait_ns(150 * MS);
    }
}

// ---- APU0066

static void start_panel(const char *panel) {
    start("init=%s panel=%s", case_bus(), panel);
}

static void lines_follow_the_panel(void) {
    static const char *const panels[][2] = {
        {"8x1", "ABCDEFGH\n"},
        {"4x2", "ABCD\nEFGH\n"},
        {"20x1", "ABCDEFGHIJKLMNOPQRST\n"},
        {"40x1", "ABCDEFGHIJKLMNOPQRSTUV                  \n"},
        {"16x1split", "ABCDEFGHabcdefgh\n"},
        {"16x2", "ABCDEFGHIJKLMNOP\nabcdefgh        \n"},
        {"16x4", "ABCDEFGHIJKLMNOP\nabcdefgh        \nQRSTUV          \n                \n"},
        {"20x4", "ABCDEFGHIJKLMNOPQRST\nabcdefgh            \nUV                  \n"
                 "                    \n"},
    };
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        start_panel(panels[i][0]);
        text("ABCDEFGHIJKLMNOPQRSTUV");
        cmd("C0");
        text("abcdefgh");
        expect_exact_text(panels[i][1]);
    }
}

static void a00_codes_have_their_names(void) {
    start_panel("40x2");
    cmd("%s 0E", bus_is("4bit") ? "24" : "34");
    data("5C 7E 7F 80 A0 A1 B6 DE DF E0 E2 E7 EC F4 FA FC FE FF");
    expect_text("¥→←  ｡ｶﾞﾟαβg¢Ω千円 █\n\n");
}

static void cursor_shift_and_cgram_on_the_apu0066(void) {
    start_panel("16x2");
    cmd("40");
    data("04");
    cmd("80");
    data("41 42 00 01 43");
    cmd("0F 81");
    expect_text_while_blinking("AB\ufffd C\n\n");
    cmd("83");
    expect_text_while_blinking("AB\ufffd C\n\n");
    cmd("18");
    expect_text("B\ufffd C\n\n");
    cmd("08");
    expect_exact_text("                \n                \n");
}

static void a_short_buffer_is_cut_as_by_snprintf(void) {
    start_panel("8x1");
    text("ABC");
    settle();
    char got[] = "#####";
    expect_equal(comseg_frame_text(dut(), NULL, 0), 9);
    expect_equal(comseg_frame_text(dut(), got, 3), 9);
    assert_memory_equal(got, "AB\0##", sizeof got);
}

static void a_name_needs_the_dots_to_agree(void) {
    start_panel("8x1");
    text("AB-");
    settle();
    struct frame frame = *device_frame(dut());
    struct frame_source source = device_frame_source(dut());
    size_t stride = frame_stride(device_setup(dut())->chip);
    frame.bits[0] ^= 0x80;               // one dot of the A
    frame.bits[3 * stride + 1] &= ~0x3e; // the whole hyphen
    frame.bits[2] |= 0x80;               // a dot in the space after it
    char got[MAX_TEXT];
    frame_text(device_setup(dut()), &frame, &source, got, sizeof got);
    assert_string_equal(got, "\ufffdB \ufffd    \n");
}

// ---- The kanji chips

static size_t append_character(char *line, size_t length, unsigned jis) {
    iconv_t decoder = iconv_open("UTF-8", "EUC-JP");
    char euc[] = {(char)(jis >> 8 | 0x80), (char)(jis | 0x80)};
    char *input = euc, *output = line + length;
    size_t input_left = sizeof euc, room = MAX_TEXT - 1 - length;
    assert_int_equal(iconv(decoder, &input, &input_left, &output, &room), 0);
    iconv_close(decoder);
    *output = '\0';
    return output - line;
}

static void every_kanji_comes_back(void) {
    bool large = facts()->kanji_dots == 16;
    unsigned columns = large ? 16 : 8, checked = 0;
    page_start(large ? NJU6645_FULL : UPD16681_FULL, NULL);
    for (unsigned jis = 0; jis <= UINT16_MAX;) {
        char line[MAX_TEXT] = "", got[MAX_TEXT];
        size_t length = 0;
        for (unsigned count = 0; count < columns && jis <= UINT16_MAX; jis++) {
            if (is_jis_x_0208(jis)) {
                length = append_character(line, length, jis);
                count++, checked++;
            }
        }
        write_line(0, line);
        settle();
        comseg_frame_text(dut(), got, sizeof got);
        got[length] = '\0';
        assert_string_equal(got, line);
    }
    expect_equal(checked, 6879);
}

static void upd16681_reads_the_same_under_any_straps(void) {
    for (unsigned straps = 0; straps < 4; straps++) {
        trying("straps %u", straps);
        start("seginv=%u cominv=%u", straps & 1, straps >> 1);
        write_line(0, "漢字 Aｱ¥");
        write_line(1, "二");
        write_line(2, "三");
        write_line(3, "四");
        cmd("0F");
        expect_text("漢字 Aｱ¥\n二\n三\n四\n");
        cmd("19");
        expect_text("漢字 Aｱ¥\n二\n三\n");
    }
}

static void scrolling_cuts_glyphs(void) {
    for (unsigned mirrored = 0; mirrored < 2; mirrored++) {
        start("seginv=%u", mirrored);
        write_line(0, "一二三四五六七八九十");
        write_line(1, "ABCDEFGHIJKLMNOPQR");
        cmd("0F");
        cmd("3C 03");
        expect_text("\ufffd二三四五六七八\ufffd\n\ufffdBCDEFGHIJKLMNOP\ufffd\n\n\n");
        cmd("3C 06");
        expect_text("\ufffd二三四五六七八\ufffd\nBCDEFGHIJKLMNOPQ\n\n\n");
        cmd("3C 0C");
        expect_text("二三四五六七八九\nCDEFGHIJKLMNOPQR\n\n\n");
    }
}

static void attributes_and_cgram_on_the_upd16681(void) {
    start(DEFAULTS);
    cmd("4B 20");
    cmd("B0");
    data("21");
    write_line(0, "");
    data("22 41 42 41 62 41 00 01 00 02 81 01");
    cmd("48 05");
    cmd("1F");
    cmd("0F");
    expect_text_while_blinking("漢漢漢\ufffd  A\n\n\n\n");
    cmd("09");
    expect_exact_text("                \n                \n                \n                \n");
}

static void start_six_lines(unsigned csel) {
    static const char *const lines[] = {"一 Aｱ①", "二", "三", "四", "五", "六"};
    start("csel=%u", csel);
    for (unsigned i = 0; i < COUNT_OF(lines); i++)
        write_line(i, lines[i]);
    cmd("21");
}

static void nju6645_reads_the_same_under_any_flip(void) {
    for (unsigned csel = 0; csel < 2; csel++) {
        start_six_lines(csel);
        for (unsigned flips = 0; flips < 4; flips++) {
            trying("csel %u, SEL %u", csel, flips);
            cmd("90 80 %02X", 0xc0 + flips);
            expect_text("一 Aｱ①\n二\n三\n四\n五\n六\n");
            cmd("94 81");
            expect_text("\n一 Aｱ①\n二\n\n\n\n");
        }
    }
}

static void smooth_scroll_gives_the_line_that_fills_most(void) {
    start_six_lines(0);
    cmd("61 77");
    expect_text("二\n三\n四\n五\n六\n一 Aｱ①\n");
    cmd("79");
    expect_text("三\n四\n五\n六\n一 Aｱ①\n二\n");
}

static void attributes_and_cursors_on_the_nju6645(void) {
    static const uint8_t cursors[] = {0x40, 0x41, 0x43, 0x45, 0x49};
    start(DEFAULTS);
    data("5A 41 9A 41 DA 41 14 C1 00 41");
    for (size_t i = 0; i < 2 * COUNT_OF(cursors); i++) {
        cmd("F1 60 70 80 F0 %02X %02X", i % 2 ? 0x25 : 0x21, cursors[i / 2]);
        expect_text_while_blinking("漢漢漢AA\n\n\n\n\n\n");
    }
}

static void graphics_are_no_glyphs(void) {
    start(DEFAULTS);
    cmd("F1 60 70 82 F0");
    data("81");
    write_line(0, "漢字");
    data("01 00 00 41");
    cmd("21");
    expect_text("漢字\ufffdA\n\n\n\n\n\n");
    cmd("52");
    expect_text("\ufffd\n\n\n\n\n\n");
    cmd("54");
    expect_text("\ufffd字\ufffdA\n\n\n\n\n\n");
    cmd("20");
    expect_text("\n\n\n\n\n\n");
}

static void the_gp1128_has_no_text(void) {
    page_start(GP1128_FULL16, NULL);
    cmd("07");
    text("漢");
    expect_exact_text("");
}

int main(void) {
    static const struct bench_case apu0066[] = {
        ON_FW(lines_follow_the_panel),
        ON_BOTH(a00_codes_have_their_names),
        ON_FW(cursor_shift_and_cgram_on_the_apu0066),
        ON_FW(a_short_buffer_is_cut_as_by_snprintf),
        ON_BOTH(a_name_needs_the_dots_to_agree),
    };
    static const struct bench_case upd16681[] = {
        ON_FW(every_kanji_comes_back),
        ON_FW(upd16681_reads_the_same_under_any_straps),
        ON_BOTH(scrolling_cuts_glyphs),
        ON_FW(attributes_and_cgram_on_the_upd16681),
    };
    static const struct bench_case nju6645[] = {
        ON_FW(every_kanji_comes_back),
        ON_FW(nju6645_reads_the_same_under_any_flip),
        ON_BOTH(smooth_scroll_gives_the_line_that_fills_most),
        ON_FW(attributes_and_cursors_on_the_nju6645),
        ON_BOTH(graphics_are_no_glyphs),
    };
    static const struct bench_case gp1128[] = {ON_BOTH(the_gp1128_has_no_text)};
    int failures = run_cases("apu0066", apu0066);
    failures += run_cases("upd16681a", upd16681);
    failures += run_cases("nju6645", nju6645);
    failures += run_cases("gp1128", gp1128);
    return failures != 0;
}
