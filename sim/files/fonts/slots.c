// The table of slots.
#include "sim/files/fonts/slots.h"

#include <stdio.h>
#include <string.h>

#include "sim/model/setup.h"

enum {
    LCD_FIRST = 0x10, // the codes below it are CGRAM's
    LCD_ROWS = 11,
    EXTRA12_BASE = 0x1000,
};

static struct glyph_place strips(unsigned strip, unsigned width, unsigned height) {
    return (struct glyph_place){false, strip * STRIP_BYTES, width, height};
}

static struct glyph_place columns(unsigned offset, unsigned width, unsigned height) {
    return (struct glyph_place){true, offset, width, height};
}

static unsigned kanji16_strip(unsigned jis) {
    return STRIP_KANJI16 + 2 * (kanji16_code(jis) - KANJI16_FIRST);
}

static bool is_national(unsigned code) {
    return code == '\\' || code == '~';
}

static unsigned lcd_places(unsigned code, struct glyph_place *places) {
    if (code < LCD_FIRST)
        return 0;
    bool roman = code >= ' ' && code < 0x80, katakana = code >= 0xa0 && code < 0xe0;
    unsigned count = 0;
    places[count++] = strips(STRIP_LCD + code, 5, LCD_ROWS);
    if (roman || katakana)
        places[count++] = columns(COLUMNS_SMALL_JAPANESE + code * SMALL_BYTES, 5, 7);
    if (roman && !is_national(code))
        places[count++] = columns(COLUMNS_SMALL_EUROPEAN + code * SMALL_BYTES, 5, 7);
    return count;
}

static unsigned a02_places(unsigned code, struct glyph_place *places) {
    places[0] = strips(STRIP_A02 + code, 5, LCD_ROWS);
    return code >= LCD_FIRST;
}

static unsigned european_places(unsigned code, struct glyph_place *places) {
    places[0] = columns(COLUMNS_SMALL_EUROPEAN + code * SMALL_BYTES, 5, 7);
    return is_national(code);
}

static unsigned half12_places(unsigned code, struct glyph_place *places) {
    places[0] = strips(STRIP_HALF12 + code, 6, 12);
    return code >= ' ';
}

static unsigned kanji12_places(unsigned code, struct glyph_place *places) {
    places[0] = strips(STRIP_KANJI12 + 2 * kanji_rom_code(code), 12, 12);
    return charset_to_unicode(CHARSET_JIS0208, code) != 0;
}

static unsigned extra12_places(unsigned code, struct glyph_place *places) {
    places[0] = strips(STRIP_KANJI12 + 2 * (EXTRA12_BASE | half_rom_code(code)), 12, 12);
    return 1;
}

static unsigned half16_places(unsigned code, struct glyph_place *places) {
    unsigned count = 0;
    places[count++] = strips(STRIP_HALF16 + code, 8, 16);
    places[count++] = columns(COLUMNS_HALF16 + code * HALF16_BYTES, 8, 16);
    if (code != ' ' && charset_to_unicode(CHARSET_JIS0201, code)) {
        unsigned row = code < 0x80 ? JIS_ROW_ROMAN : JIS_ROW_KATAKANA;
        places[count++] = strips(kanji16_strip(row << 8 | (code & 0x7f)), 8, 16);
    }
    return count;
}

static unsigned kanji16_places(unsigned code, struct glyph_place *places) {
    places[0] = strips(kanji16_strip(code), 16, 16);
    places[1] = columns(COLUMNS_FULL16 + kanji_rom_code(code) * FULL16_BYTES, 16, 16);
    unsigned repeat = kanji16_repeat(code);
    if (repeat)
        places[2] = strips(kanji16_strip(repeat), 16, 16);
    return repeat ? 3 : charset_to_unicode(CHARSET_JIS0208, code) ? 2 : 0;
}

static unsigned extra16_places(unsigned code, struct glyph_place *places) {
    places[0] = strips(kanji16_strip(code), 16, 16);
    return charset_to_unicode(CHARSET_SYMBOLS, code) != 0;
}

static unsigned half24_places(unsigned code, struct glyph_place *places) {
    places[0] = columns(COLUMNS_HALF24 + code * HALF24_BYTES, 12, 24);
    return (code >= ' ' && code < 0x80) || (code >= 0xa0 && code < 0xe0);
}

static unsigned kanji24_places(unsigned code, struct glyph_place *places) {
    places[0] = columns(COLUMNS_FULL24 + kanji_rom_code(code) * FULL24_BYTES, 24, 24);
    return charset_to_unicode(CHARSET_JIS0208, code) != 0;
}

static unsigned half437_places(unsigned code, struct glyph_place *places) {
    places[0] = strips(STRIP_HALF437 + code, 8, 16);
    return code && code < HALF437_CODES;
}

static unsigned hanzi16_places(unsigned code, struct glyph_place *places) {
    places[0] = strips(hanzi_strip(code >> 8, code & UINT8_MAX), 16, 16);
    return charset_to_unicode(CHARSET_GB2312, code) != 0;
}

#define EXACTLY(w, h)                                                                              \
    .width = (w), .height = (h), .min_height = (h), .min_pitch = (w), .max_pitch = (w)

const struct slot font_slots[SLOT_COUNT] = {
    {"lcd", "A00", CHARSET_A00, .width = 5, .height = LCD_ROWS, .min_height = 7, .min_pitch = 5,
     .max_pitch = 6, .sources = {{"lcd.bdf", NULL}}, .places = lcd_places},
    {"european", "5Ch and 7Eh", CHARSET_ASCII, .width = 5, .height = LCD_ROWS, .min_height = 7,
     .min_pitch = 5, .max_pitch = 6, .sources = {{"european.bdf", NULL}},
     .places = european_places},
    {"a02", "A02", CHARSET_A02, .width = 5, .height = LCD_ROWS, .min_height = 7, .min_pitch = 5,
     .max_pitch = 6, .sources = {{"a02.bdf", NULL}}, .places = a02_places},
    {"half12", "JIS X 0201", CHARSET_JIS0201, .width = 6, .height = 12, .min_height = 12,
     .min_pitch = 5, .max_pitch = 6, .gap_on_left = true,
     .sources = {{"shnm6x12r.pcf.gz", "xfonts-shinonome"}, {"half12-refit.bdf", NULL}},
     .places = half12_places},
    {"kanji12", "JIS X 0208", CHARSET_JIS0208, EXACTLY(12, 12),
     .sources = {{"K12-2004-1.pcf.gz", "xfonts-jisx0213"}}, .places = kanji12_places},
    {"extra12", "00h to FFh", CHARSET_PRIVATE, EXACTLY(12, 12), .places = extra12_places},
    {"half16", "JIS X 0201", CHARSET_JIS0201, EXACTLY(8, 16),
     .sources = {{"shnm8x16r.pcf.gz", "xfonts-shinonome"}}, .places = half16_places},
    {"kanji16", "JIS X 0208", CHARSET_JIS0208, EXACTLY(16, 16),
     .sources = {{"shnmk16.pcf.gz", "xfonts-shinonome"}}, .places = kanji16_places},
    {"extra16", "NEC's row 2Dh", CHARSET_SYMBOLS, EXACTLY(16, 16),
     .sources = {{"jiskan16-2004-1.pcf.gz", "xfonts-jisx0213"}}, .places = extra16_places},
    {"half24", "JIS X 0201", CHARSET_JIS0201, EXACTLY(12, 24),
     .sources = {{"12x24rk.pcf.gz", "xfonts-base"}}, .places = half24_places},
    {"kanji24", "JIS X 0208", CHARSET_JIS0208, EXACTLY(24, 24),
     .sources = {{"jiskan24.pcf.gz", "xfonts-base"}}, .places = kanji24_places},
    {"half437", "code page 437", CHARSET_CP437, EXACTLY(8, 16),
     .sources = {{"ter-u16b_unicode.pcf.gz", "xfonts-terminus"}, {"broken-bar.bdf", NULL}},
     .places = half437_places},
    {"hanzi16", "GB 2312", CHARSET_GB2312, EXACTLY(16, 16),
     .sources = {{"gb16st.pcf.gz", "xfonts-base"}}, .places = hanzi16_places},
};

const struct slot *slot_find(const char *name, size_t length, comseg_error *error) {
    char names[sizeof error->message];
    int used = 0;
    for (const struct slot *slot = font_slots; slot < font_slots + SLOT_COUNT; slot++) {
        if (strlen(slot->name) == length && !memcmp(slot->name, name, length))
            return slot;
        used += snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "", slot->name);
    }
    refuse(error, "no font slot is called '%.*s'; there are %s", length < 40 ? (int)length : 40,
           name, names);
    return NULL;
}

bool slot_has_wide_codes(const struct slot *slot) {
    return slot->charset == CHARSET_JIS0208 || slot->charset == CHARSET_SYMBOLS ||
           slot->charset == CHARSET_GB2312;
}

unsigned slot_code_end(const struct slot *slot) {
    if (slot->charset == CHARSET_GB2312)
        return (HANZI_FIRST_ROW + HANZI_ROWS) << 8;
    return slot_has_wide_codes(slot) ? (JIS_LAST_ROW + 1) << 8 : UINT8_MAX + 1;
}

bool slot_has_code(const struct slot *slot, unsigned code) {
    struct glyph_place places[GLYPH_MAX_PLACES];
    return slot->places(code, places) > 0;
}
