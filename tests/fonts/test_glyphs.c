// Draws every ROM code of every chip through its bus, and holds the dots against the source fonts.
// On rtl each size gets a few screens of codes drawn at random from those that have a glyph.
#include <stdlib.h>
#include <string.h>

#include "tests/fonts/page.h"

#define LCD "firmware/fonts/lcd.bdf"
#define A02 "firmware/fonts/a02.bdf"
#define EUROPEAN "firmware/fonts/european.bdf"
#define REFIT "firmware/fonts/half12-refit.bdf"
#define HALF12 X11_FONTS "shnm6x12r.pcf.gz"
#define HALF16 X11_FONTS "shnm8x16r.pcf.gz"
#define HALF24 X11_FONTS "12x24rk.pcf.gz"
#define KANJI12 X11_FONTS "K12-2004-1.pcf.gz"
#define KANJI16 X11_FONTS "shnmk16.pcf.gz"
#define KANJI24 X11_FONTS "jiskan24.pcf.gz"
#define SYMBOLS16 X11_FONTS "jiskan16-2004-1.pcf.gz"

enum {
    RTL_SCREENS = 3,
    ROM_CODES = 0x2000,
    JIS_X_0208_CHARACTERS = 6879,
    FULL_WIDTH_SPACE = 0x2121
};

static const struct shape blank;

static unsigned jis_of_rom_code(unsigned code) {
    static uint16_t table[ROM_CODES];
    if (!table[datasheet_kanji_code(FULL_WIDTH_SPACE)])
        for (unsigned jis = 0; jis <= UINT16_MAX; jis++)
            if (is_jis_x_0208(jis))
                table[datasheet_kanji_code(jis)] = jis;
    return table[code];
}

static struct shape kanji(const char *font, unsigned jis) {
    return is_jis_x_0208(jis) ? source_glyph(font, jis) : blank;
}

static struct shape half(const char *font, unsigned byte) {
    bool assigned = (byte >= 0x20 && byte <= 0x7e) || (byte >= 0xa1 && byte <= 0xdf);
    return assigned ? source_glyph(font, byte) : blank;
}

static bool is_six_wide(const struct shape *shape) {
    for (unsigned y = 0; y < SHAPE_ROWS; y++)
        if (shape->rows[y] << 5)
            return true;
    return false;
}

static struct shape upd16681_half(unsigned code) {
    if (code & 0x60 || code > 0x39f)
        return blank;
    unsigned byte = (code >> 7) << 5 | (code & 31);
    struct shape shape = half(HALF12, byte);
    if (is_six_wide(&shape))
        shape = source_glyph(REFIT, byte);
    for (unsigned y = 0; y < SHAPE_ROWS; y++)
        shape.rows[y] >>= 1;
    return shape;
}

// NEC's row 13. JIS X 0213 has it in the same places, but for the signs that JIS X 0208 has too.
static struct shape nec_row(unsigned cell) {
    static const uint16_t from_70h[] = {0x2262, 0x2261, 0x2269, 0,      0x2632, 0x2265, 0x225d,
                                        0x225c, 0,      0,      0x2268, 0x2241, 0x2240};
    if (cell == 0x3f || (cell > 0x56 && cell < 0x5f) || cell > 0x7c)
        return blank;
    return cell >= 0x70 && from_70h[cell - 0x70] ? kanji(KANJI16, from_70h[cell - 0x70])
                                                 : source_glyph(SYMBOLS16, 0x2d00 | cell);
}

static bool is_small_kana(unsigned row, unsigned cell) {
    static const uint8_t cells[] = {0x21, 0x23, 0x25, 0x27, 0x29, 0x43, 0x63, 0x65, 0x67, 0x6e};
    return memchr(cells, (int)cell, sizeof cells) ||
           (row == 0x25 && (cell == 0x75 || cell == 0x76));
}

static struct shape nju6645_full(unsigned code) {
    unsigned row = code >> 7, cell = code & 0x7f;
    if (row == 0x29 || row == 0x2a)
        return half(HALF16, row == 0x29 ? cell : cell + 0x80);
    if (row == 0x2e || row == 0x2f)
        return is_small_kana(row - 10, cell) ? kanji(KANJI16, (row - 10) << 8 | cell) : blank;
    return row == 0x2d ? nec_row(cell) : kanji(KANJI16, row << 8 | cell);
}

// The byte that a GP1128 code stands for at the half and 5x7 sizes, or 0.
static unsigned gp1128_byte(unsigned code) {
    unsigned high = code >> 7, low = code & 0x7f;
    if (low <= 0x1f && high <= 0x02)
        return 0x20 + 0x20 * high + low;
    if (low <= 0x1f && (high == 0x25 || high == 0x26))
        return 0xa0 + 0x20 * (high - 0x25) + low;
    return 0;
}

static struct shape gp1128_full(const char *full_font, const char *half_font, unsigned code) {
    unsigned byte = gp1128_byte(code);
    return byte && byte < 0x80 ? half(half_font, byte) : kanji(full_font, jis_of_rom_code(code));
}

static struct shape gp1128_european(unsigned byte) {
    if (byte >= 0x80)
        return blank;
    return source_glyph(byte == '\\' || byte == '~' ? EUROPEAN : LCD, byte);
}

static struct shape wanted_shape(enum face face, unsigned code) {
    switch (face) {
    case UPD16681_FULL:
        return kanji(KANJI12, jis_of_rom_code(code));
    case UPD16681_HALF:
        return upd16681_half(code);
    case NJU6645_FULL:
        return nju6645_full(code);
    case NJU6645_HALF:
        return half(HALF16, code);
    case GP1128_FULL24:
        return gp1128_full(KANJI24, HALF24, code);
    case GP1128_HALF24:
        return half(HALF24, gp1128_byte(code));
    case GP1128_FULL16:
        return gp1128_full(KANJI16, HALF16, code);
    case GP1128_HALF16:
        return half(HALF16, gp1128_byte(code));
    case GP1128_JAPANESE:
        return source_glyph(LCD, gp1128_byte(code));
    case GP1128_EUROPEAN:
        return gp1128_european(gp1128_byte(code));
    default:
        return source_glyph(LCD, code);
    }
}

static void check_sample(enum face face, unsigned first, unsigned end, unsigned seed) {
    struct page_cell cells[PAGE_MAX_CELLS];
    for (unsigned count = 0; count < page_capacity(face);) {
        unsigned code = first + rand_r(&seed) % (end - first);
        cells[count] = (struct page_cell){code, wanted_shape(face, code)};
        count += !shape_is_blank(&cells[count].shape);
    }
    page_check(face, cells, page_capacity(face));
}

// `inked` is how many of the codes have dots, so that blank against blank cannot pass for a test.
static void check_codes(enum face face, unsigned first, unsigned end, unsigned inked) {
    page_start(face, NULL);
    if (on_rtl()) {
        for (unsigned screen = 0; screen < RTL_SCREENS; screen++)
            check_sample(face, first, end, face * RTL_SCREENS + screen);
        return;
    }
    unsigned capacity = page_capacity(face), found = 0;
    for (unsigned start = first; start < end; start += capacity) {
        struct page_cell cells[PAGE_MAX_CELLS];
        for (unsigned i = 0; i < capacity; i++) {
            unsigned code = start + i < end ? start + i : first;
            cells[i] = (struct page_cell){code, wanted_shape(face, code)};
            found += start + i < end && !shape_is_blank(&cells[i].shape);
        }
        trying("the screen of codes from %04Xh", start);
        page_check(face, cells, capacity);
    }
    expect_equal(found, inked);
}

enum {
    ROMAN = 94, // without the space
    KATAKANA = 63,
    ARROW = 1, // 7Fh of the 5x7 set
    TALL = 31, // FEh is blank
    KANJI = JIS_X_0208_CHARACTERS - 1,
    ADDED_IN_1990 = 2, // jiskan24 follows the 1983 edition
    ROW_2D = 83,
    SMALL_KANA = 22,
};

static void every_5x7_code(void) {
    check_codes(APU0066_5X7, 0, 0x100, ROMAN + ARROW + KATAKANA + TALL);
}

static void every_5x10_code(void) {
    check_codes(APU0066_5X10, 0, 0x100, ROMAN + ARROW + KATAKANA + TALL);
}

// On rtl, one screen of codes from all over the ROM.
static void every_a02_code(void) {
    enum { FIRST = 0x10, SCREENS = 3 };
    start("rom=a02 init=on");
    for (unsigned screen = 0; screen < (on_rtl() ? 1 : SCREENS); screen++) {
        struct page_cell cells[PAGE_MAX_CELLS];
        for (unsigned i = 0; i < page_capacity(APU0066_5X7); i++) {
            unsigned code = FIRST + SCREENS * i + screen;
            cells[i] = (struct page_cell){code, source_glyph(A02, code)};
            expect_equal(shape_is_blank(&cells[i].shape), code == ' ');
        }
        page_check(APU0066_5X7, cells, page_capacity(APU0066_5X7));
    }
}

static void every_full_width_code(void) {
    check_codes(UPD16681_FULL, 0, ROM_CODES, KANJI);
}

static void every_half_width_code(void) {
    check_codes(UPD16681_HALF, 0, ROM_CODES, ROMAN + KATAKANA);
}

static void every_full_size_code(void) {
    check_codes(NJU6645_FULL, 0x100, 0x4000, KANJI + ROMAN + KATAKANA + ROW_2D + SMALL_KANA);
}

static void every_half_size_code(void) {
    check_codes(NJU6645_HALF, 0, 0x100, ROMAN + KATAKANA);
}

static void every_code_at_24_dots(void) {
    check_codes(GP1128_FULL24, 0, ROM_CODES, KANJI - ADDED_IN_1990 + ROMAN);
    check_codes(GP1128_HALF24, 0, ROM_CODES, ROMAN + KATAKANA);
}

static void every_code_at_16_dots(void) {
    check_codes(GP1128_FULL16, 0, ROM_CODES, KANJI + ROMAN);
    check_codes(GP1128_HALF16, 0, ROM_CODES, ROMAN + KATAKANA);
}

static void every_code_at_7_dots(void) {
    check_codes(GP1128_JAPANESE, 0, ROM_CODES, ROMAN + ARROW + KATAKANA);
    check_codes(GP1128_EUROPEAN, 0, ROM_CODES, ROMAN + ARROW);
}

static void exactly_the_six_wide_glyphs_are_refitted(void **state) {
    (void)state;
    unsigned refitted = 0;
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        struct shape original = half(HALF12, byte), refit = source_glyph(REFIT, byte);
        assert_int_equal(is_six_wide(&original), !shape_is_blank(&refit));
        assert_false(is_six_wide(&refit));
        refitted += !shape_is_blank(&refit);
    }
    assert_int_equal(refitted, 16);
}

// Row 8 is the cursor's in 5x7 mode and row 11 in 5x10 mode.
static void only_tall_glyphs_pass_the_seventh_row(void **state) {
    (void)state;
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        struct shape shape = source_glyph(LCD, code);
        for (unsigned y = code < 0xe0 ? 7 : 10; y < SHAPE_ROWS; y++)
            assert_int_equal(shape.rows[y], 0);
    }
}

static void no_two_a02_glyphs_are_alike(void **state) {
    (void)state;
    static struct shape shapes[UINT8_MAX + 1];
    for (unsigned code = 0x10; code <= UINT8_MAX; code++) {
        shapes[code] = source_glyph(A02, code);
        for (unsigned other = 0x10; other < code; other++)
            if (memcmp(&shapes[code], &shapes[other], sizeof *shapes) == 0)
                fail_msg("%02Xh looks like %02Xh", code, other);
    }
}

int main(void) {
    static const struct bench_case hd44780[] = {ON_BOTH(every_a02_code)};
    static const struct bench_case apu0066[] = {ON_BOTH(every_5x7_code), ON_BOTH(every_5x10_code)};
    static const struct bench_case upd16681[] = {ON_BOTH(every_full_width_code),
                                                 ON_BOTH(every_half_width_code)};
    static const struct bench_case nju6645[] = {ON_BOTH(every_full_size_code),
                                                ON_BOTH(every_half_size_code)};
    static const struct bench_case gp1128[] = {ON_BOTH(every_code_at_24_dots),
                                               ON_BOTH(every_code_at_16_dots),
                                               ON_BOTH(every_code_at_7_dots)};
    const struct CMUnitTest drawn_fonts[] = {
        cmocka_unit_test(exactly_the_six_wide_glyphs_are_refitted),
        cmocka_unit_test(only_tall_glyphs_pass_the_seventh_row),
        cmocka_unit_test(no_two_a02_glyphs_are_alike),
    };
    int failures = cmocka_run_group_tests(drawn_fonts, NULL, NULL);
    failures += run_cases("apu0066", apu0066);
    failures += run_cases("upd16681", upd16681);
    failures += run_cases("upd16681a", upd16681);
    failures += run_cases("nju6645", nju6645);
    failures += run_cases("gp1128", gp1128);
    failures += run_cases("hd44780", hd44780);
    return failures != 0;
}
