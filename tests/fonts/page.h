// Fills a chip's screen with character codes through its bus, and wants given shapes there.
#ifndef TESTS_FONTS_PAGE_H
#define TESTS_FONTS_PAGE_H

#include "tests/fonts/source_font.h"
#include "tests/support/bench.h"

// Fonts do not depend on the bus, so one will do.
#define ON_FW(function) BENCH_CASE(function, REACH_ONE_BUS, REACH_NONE)
#define ON_BOTH(function) BENCH_CASE(function, REACH_ONE_BUS, REACH_ONE_BUS)

// One size of character on one chip.
enum face {
    APU0066_5X7,
    APU0066_5X10,
    UPD16681_FULL,
    UPD16681_HALF,
    NJU6645_FULL,
    NJU6645_HALF,
    GP1128_FULL24,
    GP1128_HALF24,
    GP1128_FULL16,
    GP1128_HALF16,
    GP1128_JAPANESE,
    GP1128_EUROPEAN,
};

enum { PAGE_MAX_CELLS = 256 };

// A code is the chip's own, without width and attribute bits; the GP1128's is high << 7 | low.
struct page_cell {
    unsigned code;
    struct shape shape;
};

// Starts the case's device with this ROM, or the built-in one for NULL, and switches it on.
void page_start(enum face face, const uint8_t *font_rom);

unsigned page_capacity(enum face face);

// Writes the cells from the top left, and holds the whole frame against their shapes. The rest of
// the screen must be dark, so a page is never shorter than the one before it.
void page_check(enum face face, const struct page_cell *cells, unsigned count);

// The 13-bit kanji ROM code of a JIS code, case by case as in the datasheets' table.
unsigned datasheet_kanji_code(unsigned jis);

// Whether JIS X 0208:1990 assigns this code.
bool is_jis_x_0208(unsigned jis);

#endif
