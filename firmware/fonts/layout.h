// Where each glyph lies in the font ROM, which starts at FLASH_FONTS. A missing glyph is zeros.
#ifndef FIRMWARE_FONTS_LAYOUT_H
#define FIRMWARE_FONTS_LAYOUT_H

#include <stdbool.h>

// The scan engine reads strips: 16 bytes, one for each row from the top. A strip that is w dots
// wide has its leftmost dot in bit w - 1. A full-width glyph is two strips, left then right.
#define STRIP_BYTES 16U

#define STRIP_BLANK 0x0000U   // and the one after it
#define STRIP_A02 0x0000U     // 5 wide, by A02 code, from 10h
#define STRIP_LCD 0x0100U     // 5 wide, by A00 code
#define STRIP_HALF12 0x0200U  // 6 wide, by JIS X 0201 code
#define STRIP_HALF16 0x0300U  // 8 wide, by JIS X 0201 code
#define STRIP_KANJI12 0x0400U // 2 x 6 wide, by 13-bit kanji ROM code
#define STRIP_KANJI16 0x4400U // 2 x 8 wide, by 14-bit code (a << 7 | b) from KANJI16_FIRST
#define STRIP_END 0x9800U

#define KANJI_ROM_CODES 0x2000U
#define KANJI16_FIRST 0x1080U
#define KANJI16_END 0x3a80U

// The GP1128's firmware copies glyphs into display RAM, so it reads columns: left to right, each
// column from the top, with the top dot in bit 7. These are byte offsets and sizes.
#define FULL16_BYTES 32U
#define FULL24_BYTES 72U
#define HALF16_BYTES 16U
#define HALF24_BYTES 36U
#define SMALL_BYTES 8U // five columns, padded to whole words

// By 13-bit kanji ROM code.
#define COLUMNS_FULL16 (STRIP_END * STRIP_BYTES)
#define COLUMNS_FULL24 (COLUMNS_FULL16 + KANJI_ROM_CODES * FULL16_BYTES)
// By JIS X 0201 code.
#define COLUMNS_HALF16 (COLUMNS_FULL24 + KANJI_ROM_CODES * FULL24_BYTES)
#define COLUMNS_HALF24 (COLUMNS_HALF16 + 256U * HALF16_BYTES)
#define COLUMNS_SMALL_JAPANESE (COLUMNS_HALF24 + 256U * HALF24_BYTES)
#define COLUMNS_SMALL_EUROPEAN (COLUMNS_SMALL_JAPANESE + 256U * SMALL_BYTES)

// The ROM only ever grows at its end. The first release's ends here, and still serves its chips.
#define SHORT_FONT_ROM_BYTES (COLUMNS_SMALL_EUROPEAN + 256U * SMALL_BYTES)

#define HALF437_CODES 0x80U
#define HANZI_FIRST_ROW 0xa1U
#define HANZI_ROWS 87U
#define HANZI_FIRST_CELL 0xa0U
#define HANZI_CELLS 96U

#define STRIP_HALF437 (SHORT_FONT_ROM_BYTES / STRIP_BYTES) // 8 wide, by code page 437's code
#define STRIP_HANZI16 (STRIP_HALF437 + HALF437_CODES)      // 2 x 8 wide, by GB 2312's two bytes
#define FONT_ROM_STRIPS (STRIP_HANZI16 + 2 * HANZI_ROWS * HANZI_CELLS)
#define FONT_ROM_BYTES (FONT_ROM_STRIPS * STRIP_BYTES)

static inline bool is_hanzi_code(unsigned row, unsigned cell) {
    return row - HANZI_FIRST_ROW < HANZI_ROWS && cell - HANZI_FIRST_CELL < HANZI_CELLS;
}

static inline unsigned hanzi_strip(unsigned row, unsigned cell) {
    return STRIP_HANZI16 + 2 * ((row - HANZI_FIRST_ROW) * HANZI_CELLS + cell - HANZI_FIRST_CELL);
}

#endif
