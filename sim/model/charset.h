// The character sets of the font ROM, and what their codes are in Unicode.
#ifndef SIM_MODEL_CHARSET_H
#define SIM_MODEL_CHARSET_H

#include <stdbool.h>
#include <stdint.h>

// A JIS code is its two 7-bit bytes, row << 8 | cell.
enum {
    JIS_FIRST = 0x21,
    JIS_LAST = 0x7e,
    JIS_LAST_ROW = 0x74,
    JIS_CELLS = JIS_LAST - JIS_FIRST + 1,
    JIS_SPACE = 0x2121,
    JIS_ROW_ROMAN = 0x29,         // NJU6645: half-size 21h-7Eh in a full cell
    JIS_ROW_KATAKANA = 0x2a,      // NJU6645: half-size A1h-DFh in a full cell
    JIS_ROW_SYMBOLS = 0x2d,       // NJU6645: NEC's circled numbers, units and signs
    JIS_SMALL_KANA_STEP = 0x0a00, // NJU6645: from rows 24h and 25h to 2Eh and 2Fh
};

// A GB 2312 code is its two bytes as they are sent, which is the same form with both high bits set.
enum { GB_HIGH_BITS = 0x8080, GB_LAST_ROW = 0x77 };

enum charset {
    CHARSET_A00,     // a character LCD's Japanese ROM
    CHARSET_A02,     // and its European one
    CHARSET_ASCII,   // the GP1128's European 5x7 set
    CHARSET_JIS0201, // half width
    CHARSET_JIS0208, // full width, by JIS code
    CHARSET_SYMBOLS, // JIS_ROW_SYMBOLS, by JIS code
    CHARSET_CP437,   // the IBM PC's, as far as 7Fh
    CHARSET_GB2312,  // simplified Chinese, full width
    CHARSET_PRIVATE, // codes that stand for no known character
};

// Both give 0 where the set has no such character.
uint32_t charset_to_unicode(enum charset set, unsigned code);
unsigned charset_from_unicode(enum charset set, uint32_t character);

// Another code point in use for the same character, such as Windows's U+FF5E for U+301C, or 0.
// `index` counts through them from 0.
uint32_t unicode_variant(uint32_t character, unsigned index);

// Between a JIS X 0208 code and the 13-bit kanji ROM code of the uPD16681 and GP1128. The second
// gives 0 for a code that is no character's.
unsigned kanji_rom_code(unsigned jis);
unsigned kanji_rom_jis(unsigned code);

// The NJU6645's 14-bit code.
static inline unsigned kanji16_code(unsigned jis) {
    return (jis >> 8) << 7 | (jis & 0x7f);
}

// What the NJU6645 shows for such a code, or 0.
uint32_t kanji16_character(unsigned code);

// The JIS code in rows 2Dh to 2Fh at which the NJU6645 has this JIS X 0208 glyph again, or 0.
unsigned kanji16_repeat(unsigned jis);

// A byte spread over the codes that kanji leave free: those with bits 6 and 5 clear.
static inline unsigned half_rom_code(unsigned byte) {
    return (byte >> 5) << 7 | (byte & 31);
}

// The other way. Gives 0 for a code that is no byte's.
static inline unsigned half_rom_byte(unsigned code) {
    return code & ~0x39fU ? 0 : code >> 7 << 5 | (code & 31);
}

#endif
