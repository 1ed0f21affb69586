// Reads a scan table, whose format rtl/registers.map gives.
#ifndef SIM_MODEL_TABLE_H
#define SIM_MODEL_TABLE_H

#include "firmware/fields.h"
#include "firmware/fonts/layout.h"
#include "sim/model/frame.h"

// Index it with WORD_TIME to WORD_RING.
static inline const uint16_t *table_header(const struct frame_source *source) {
    return source->ram + source->table;
}

// Index it with WORD_ROW to WORD_TAG.
static inline const uint16_t *table_row(const struct frame_source *source, unsigned index) {
    return table_header(source) + HEADER_WORDS + index * ROW_WORDS;
}

static inline unsigned table_row_count(const struct frame_source *source) {
    unsigned count = 1;
    while (count < FRAME_MAX_ROWS && !(table_row(source, count - 1)[WORD_ROW] & ROW_LAST))
        count++;
    return count;
}

// Index it with WORD_STYLE and WORD_GLYPH. Cell 0 is shifted first, for the highest segments.
static inline const uint16_t *table_cell(const struct frame_source *source, const uint16_t *row,
                                         unsigned index) {
    return source->ram + (row[WORD_LAYER_A] + index * CELL_WORDS) % (DISPLAY_WORDS - 1);
}

// The strip of a cell that is not in RAM. One past the ROM's end counts as blank.
static inline unsigned cell_strip(const uint16_t *cell) {
    unsigned strip = FIELD_OF(STYLE_STRIP_HIGH, cell[WORD_STYLE]) << 16 | cell[WORD_GLYPH];
    return strip < FONT_ROM_STRIPS ? strip : STRIP_BLANK;
}

// The dots of a word of display RAM in a blink phase.
static inline unsigned word_dots(unsigned word, bool phase) {
    return (phase ? word ^ word >> 8 : word) & 0xff;
}

// A cell's dots on one row, after its effect and before the mix. Bits above its width are junk.
static inline unsigned cell_dots(const struct frame_source *source, const uint16_t *row,
                                 const uint16_t *cell, bool phase) {
    unsigned glyph_row = FIELD_OF(SOURCE_GLYPH_ROW, row[WORD_SOURCE]);
    unsigned style = cell[WORD_STYLE];
    unsigned glyph = cell[WORD_GLYPH];
    unsigned dots = 0;
    if (style & STYLE_IN_RAM)
        dots = word_dots(source->ram[(glyph | glyph_row) % DISPLAY_WORDS], phase);
    else
        dots = source->font_rom[cell_strip(cell) * STRIP_BYTES + glyph_row];
    unsigned effect = style >> ((row[WORD_ROW] & ROW_UNDERLINE ? 4 : 0) + (phase ? 2 : 0));
    return (effect & EFFECT_BLANK ? 0 : dots) ^ (effect & EFFECT_INVERT ? 0xff : 0);
}

// Applies a row's truth table to eight dots of each layer.
static inline unsigned mix_dots(unsigned mix, unsigned a, unsigned b) {
    return ((mix & 8 ? a & b : 0) | (mix & 4 ? a & ~b : 0) | (mix & 2 ? ~a & b : 0) |
            (mix & 1 ? ~a & ~b : 0)) &
           0xff;
}

#endif
