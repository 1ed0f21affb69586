// Draws the ST7920's ROM codes, and holds the dots against the source fonts. rtl gets a screen of
// each kind.
#include <stdlib.h>

#include "sim/files/fonts/slots.h"
#include "tests/chips/st7920/facts.h"
#include "tests/fonts/source_font.h"

#define HALF X11_FONTS "ter-u16b_unicode.pcf.gz"
#define WIDE X11_FONTS "gb16st.pcf.gz"

enum { SCREEN_WORDS = 32, GB2312_CHARACTERS = 7445 };

static void want_shape(int x, int y, struct shape shape, int width) {
    for (int row = 0; row < 16; row++)
        want_bits(x, y + row, shape.rows[row] >> (32 - width), width);
}

static struct shape half(unsigned code) {
    static const uint32_t signs[] = U" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
    if (code == '|')
        return source_glyph("firmware/fonts/broken-bar.bdf", code);
    return source_glyph(HALF, code < ' '     ? signs[code]
                              : code < 0x7f  ? code
                              : code == 0x7f ? U'⌂'
                                             : ' ');
}

static void every_half_width_code(void) {
    st7920_start();
    for (unsigned first = 0; first < (on_rtl() ? 64U : 256U); first += 64) {
        cmd("80");
        for (int word = 0; word < SCREEN_WORDS; word++) {
            // A word below 0010h would be a user character, and one from A100h a wide one.
            unsigned left = first + 2 * word, right = left + 1;
            left = left && left < 0xa1 ? left : 'x';
            data("%02X %02X", left, right);
            want_shape(word % 16 * 16, word / 16 * 16, half(left), 8);
            want_shape(word % 16 * 16 + 8, word / 16 * 16, half(right), 8);
        }
        expect_frame();
    }
}

// Returns how many of them have dots.
static unsigned show_wide(const char *font, unsigned first, unsigned step) {
    unsigned inked = 0;
    cmd("80");
    for (int word = 0; word < SCREEN_WORDS; word++) {
        unsigned code = first + word * step;
        struct shape shape = code & 0x80 ? source_glyph(font, code & 0x7f7f) : (struct shape){{0}};
        data("%02X %02X", code >> 8, code & 0xff);
        want_shape(word % 16 * 16, word / 16 * 16, shape, 16);
        inked += !shape_is_blank(&shape);
    }
    trying("from %04Xh", first);
    settle();
    expect_frame_now();
    return inked;
}

static void every_wide_code(void) {
    st7920_start();
    if (on_rtl()) {
        expect_equal(show_wide(WIDE, 0xf7fe, -0x0201U), SCREEN_WORDS);
        return;
    }
    unsigned inked = 0;
    for (unsigned first = 0xa100; first <= 0xffff; first += SCREEN_WORDS)
        inked += show_wide(WIDE, first, 1);
    expect_equal(inked, GB2312_CHARACTERS - 1); // A1A1h is the space
}

static void a_font_replaces_the_wide_glyphs(void) {
    static uint8_t *rom;
    free(rom);
    rom = fontrom_create((const char *[]){"hanzi16=" X11_FONTS "gb16fs.pcf.gz"}, 1, NULL);
    assert_non_null(rom);
    start_from(&(comseg_config){.font_rom = rom, .font_rom_size = FONT_ROM_BYTES}, DEFAULTS);
    initialise();
    expect_equal(show_wide(X11_FONTS "gb16fs.pcf.gz", 0xb0a1, 0x101), SCREEN_WORDS);
}

static void the_first_releases_rom_is_lengthened(void) {
    static const uint8_t rom[SHORT_FONT_ROM_BYTES];
    start_from(&(comseg_config){.font_rom = rom, .font_rom_size = sizeof rom}, DEFAULTS);
    initialise();
    expect_equal(show_wide(WIDE, 0xd6a1, 1), SCREEN_WORDS);
}

int main(void) {
    static const struct bench_case cases[] = {
        CASE(every_half_width_code),
        CASE(every_wide_code),
        CASE(a_font_replaces_the_wide_glyphs),
        CASE(the_first_releases_rom_is_lengthened),
    };
    return run_cases("st7920 8bit", cases);
}
