// Code points of the font ROM's character sets.
#include "sim/model/charset.h"

#include <stddef.h>

#include "code_tables.h"
#include "firmware/array.h"

enum {
    KATAKANA_FIRST = 0xa1,
    KATAKANA_LAST = 0xdf,
    TALL_FIRST = 0xe0,
    UNICODE_HALF_KATAKANA = 0xff61,
};

// Unicode has no single character for the raised "-1" or for x-bar, so near ones stand for them.
static const uint32_t tall_characters[] = U"αäβεμσρg√⁻jˣ¢£ñöpqθ∞ΩüΣπẋy千万円÷\0█";

// The datasheet gives only dots, so these names are readings. From C0h on they are Latin-1's.
static const uint32_t a02_from_10h[] = U"▶◀“”⏫⏬●↵↑↓→←≤≥▲▼";
static const uint32_t a02_from_7fh[] = U"⌂"
                                       U"БДЖЗИЙЛПУЦЧШЩЪЫЭ"
                                       U"α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩"
                                       U"⏸¡¢£¤¥¦§ƒ©ª«ЮЯ®‘"
                                       U"°±²³₧µ¶·ω¹º»¼½¾¿";

static const uint32_t cp437_below_20h[] = U"\0☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

// Each row is one character.
static const uint16_t variants[][3] = {
    {0x301c, 0xff5e},         // wave dash
    {0x2212, 0xff0d},         // minus
    {0x2016, 0x2225},         // double bar
    {0x2015, 0x2014},         // long dash
    {0x00a2, 0xffe0},         // cent
    {0x00a3, 0xffe1},         // pound
    {0x00ac, 0xffe2},         // not
    {0x00a5, 0xffe5},         // yen
    {0x203e, 0xffe3, 0x00af}, // overline
    {0x03bc, 0x00b5},         // micro
    {0x03a9, 0x2126},         // ohm
    {0x212b, 0x00c5},         // angstrom
    {0x0020, 0x00a0},         // space
};

static uint32_t ascii_character(unsigned code) {
    return code >= ' ' && code <= '~' ? code : 0;
}

static uint32_t jis0201_character(unsigned code) {
    if (code == '\\')
        return U'¥';
    if (code == '~')
        return U'‾';
    if (code >= KATAKANA_FIRST && code <= KATAKANA_LAST)
        return UNICODE_HALF_KATAKANA + code - KATAKANA_FIRST;
    return ascii_character(code);
}

static uint32_t a00_character(unsigned code) {
    if (code == 0x7e)
        return U'→';
    if (code == 0x7f)
        return U'←';
    if (code >= TALL_FIRST && code <= UINT8_MAX)
        return tall_characters[code - TALL_FIRST];
    return jis0201_character(code);
}

static uint32_t a02_character(unsigned code) {
    if (code >= 0x10 && code < ' ')
        return a02_from_10h[code - 0x10];
    if (code >= 0x7f && code < 0xc0)
        return a02_from_7fh[code - 0x7f];
    return code >= ' ' && code <= UINT8_MAX ? code : 0;
}

static uint32_t cp437_character(unsigned code) {
    return code < ' ' ? cp437_below_20h[code] : code == 0x7f ? U'⌂' : ascii_character(code);
}

static enum charset jis_charset(unsigned jis) {
    return jis >> 8 == JIS_ROW_SYMBOLS ? CHARSET_SYMBOLS : CHARSET_JIS0208;
}

// A set in rows of 94, whose codes are two 7-bit bytes.
struct plane {
    const uint16_t *characters; // in the order of their codes
    const uint16_t *codes;      // in the order of their characters
    size_t code_count;
    unsigned last_row;
};

static const struct plane jis_plane = {jis_characters, jis_by_character, COUNT_OF(jis_by_character),
                                       JIS_LAST_ROW};
static const struct plane gb_plane = {gb_characters, gb_by_character, COUNT_OF(gb_by_character),
                                      GB_LAST_ROW};

static uint32_t plane_character(const struct plane *plane, unsigned code) {
    unsigned row = code >> 8, cell = code & UINT8_MAX;
    if (row < JIS_FIRST || row > plane->last_row || cell < JIS_FIRST || cell > JIS_LAST)
        return 0;
    return plane->characters[(row - JIS_FIRST) * JIS_CELLS + cell - JIS_FIRST];
}

static uint32_t jis_character(unsigned jis) {
    return plane_character(&jis_plane, jis);
}

static unsigned find_code(const struct plane *plane, uint32_t character) {
    size_t low = 0, high = plane->code_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        uint32_t found = plane_character(plane, plane->codes[middle]);
        if (found == character)
            return plane->codes[middle];
        if (found < character)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

uint32_t charset_to_unicode(enum charset set, unsigned code) {
    switch (set) {
    case CHARSET_A00:
        return a00_character(code);
    case CHARSET_A02:
        return a02_character(code);
    case CHARSET_ASCII:
        return ascii_character(code);
    case CHARSET_JIS0201:
        return jis0201_character(code);
    case CHARSET_JIS0208:
    case CHARSET_SYMBOLS:
        return jis_charset(code) == set ? jis_character(code) : 0;
    case CHARSET_CP437:
        return cp437_character(code);
    case CHARSET_GB2312:
        return plane_character(&gb_plane, code ^ GB_HIGH_BITS);
    default:
        return 0;
    }
}

unsigned charset_from_unicode(enum charset set, uint32_t character) {
    if (!character)
        return 0;
    if (set == CHARSET_JIS0208 || set == CHARSET_SYMBOLS) {
        unsigned jis = find_code(&jis_plane, character);
        return jis_charset(jis) == set ? jis : 0;
    }
    if (set == CHARSET_GB2312) {
        // Chinese keyboards type U+00B7 for the dot that the standard's table calls U+30FB.
        unsigned code = find_code(&gb_plane, character == U'·' ? U'・' : character);
        return code ? code | GB_HIGH_BITS : 0;
    }
    if (character <= UINT8_MAX && charset_to_unicode(set, character) == character)
        return character;
    for (unsigned code = 1; code <= UINT8_MAX; code++)
        if (charset_to_unicode(set, code) == character)
            return code;
    return 0;
}

uint32_t unicode_variant(uint32_t character, unsigned index) {
    for (size_t row = 0; character && row < COUNT_OF(variants); row++) {
        for (unsigned own = 0; own < COUNT_OF(*variants); own++) {
            unsigned other = index < own ? index : index + 1;
            if (variants[row][own] == character)
                return other < COUNT_OF(*variants) ? variants[row][other] : 0;
        }
    }
    return 0;
}

unsigned kanji16_repeat(unsigned jis) {
    static const uint32_t small_kana[] = U"ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶ";
    uint32_t character = charset_to_unicode(CHARSET_JIS0208, jis);
    for (const uint32_t *kana = small_kana; *kana; kana++)
        if (*kana == character)
            return jis + JIS_SMALL_KANA_STEP;
    character = character == U'Σ' ? U'∑' : character;
    for (unsigned cell = JIS_FIRST; character && cell <= JIS_LAST; cell++)
        if (jis_character(JIS_ROW_SYMBOLS << 8 | cell) == character)
            return JIS_ROW_SYMBOLS << 8 | cell;
    return 0;
}

unsigned kanji_rom_code(unsigned jis) {
    unsigned row = jis >> 8, cell = jis & 0x7f;
    unsigned level = row >= 0x50 ? 0x1000 : 0;
    if (row < 0x30 || row >= 0x70)
        return level | (cell >> 5) << 10 | (row & 7) << 7 | (cell & 31);
    return level | (row >> (level ? 5 : 6) & 1) << 11 | (row & 15) << 7 | cell;
}

unsigned kanji_rom_jis(unsigned code) {
    bool second_level = code & 0x1000;
    unsigned row, cell = code & 0x7f;
    if (cell >> 5) {
        row = (second_level ? 0x50 : 0x30) + (code >> 7 & 31);
    } else {
        row = code >> 7 & 7;
        row = second_level ? 0x70 + row : 0x20 + (row ? row : 8);
        cell |= (code >> 10 & 3) << 5;
    }
    unsigned jis = row << 8 | cell;
    return charset_to_unicode(CHARSET_JIS0208, jis) ? jis : 0;
}

uint32_t kanji16_character(unsigned code) {
    unsigned row = code >> 7, cell = code & 0x7f;
    if (row == JIS_ROW_ROMAN || row == JIS_ROW_KATAKANA)
        return charset_to_unicode(CHARSET_JIS0201, row == JIS_ROW_ROMAN ? cell : cell | 0x80);
    unsigned jis = row << 8 | cell;
    if (row == JIS_ROW_SYMBOLS)
        return charset_to_unicode(CHARSET_SYMBOLS, jis);
    bool small_kana = row < 0x30 && kanji16_repeat(jis - JIS_SMALL_KANA_STEP) == jis;
    return charset_to_unicode(CHARSET_JIS0208, small_kana ? jis - JIS_SMALL_KANA_STEP : jis);
}
