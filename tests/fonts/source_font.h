// Reads PCF and BDF files without FreeType, so that the tests share nothing with the ROM's builder.
#ifndef TESTS_FONTS_SOURCE_FONT_H
#define TESTS_FONTS_SOURCE_FONT_H

#include <stdbool.h>
#include <stdint.h>

#define X11_FONTS "/usr/share/fonts/X11/misc/"

enum { SHAPE_ROWS = 24 };

// Rows from the top of the font's cell, with its left edge in bit 31.
struct shape {
    uint32_t rows[SHAPE_ROWS];
};

// The glyph at a code of the font's own encoding; blank if there is none. A path that ends in
// ".bdf" is BDF, and any other is gzipped PCF. Each file is read once.
struct shape source_glyph(const char *path, unsigned code);

bool shape_is_blank(const struct shape *shape);

#endif
