#include "sim/lib/fw/text_line.h"

#include <string.h>

#define EACH_BYTE UINT64_C(0x0101010101010101)

static lanes strip_lanes(const struct frame_source *source, const uint16_t *cell, bool phase) {
    lanes dots;
    unsigned glyph = cell[WORD_GLYPH];
    if (cell[WORD_STYLE] & STYLE_IN_RAM) {
        uint8_t rows[STRIP_BYTES];
        for (unsigned row = 0; row < STRIP_BYTES; row++)
            rows[row] = word_dots(source->ram[(glyph | row) % DISPLAY_WORDS], phase);
        memcpy(&dots, rows, sizeof dots);
    } else {
        memcpy(&dots, source->font_rom + cell_strip(cell) * STRIP_BYTES, sizeof dots);
    }
    if (!cell[WORD_STYLE])
        return dots;
    unsigned effect = cell[WORD_STYLE] >> (phase ? STYLE_PHASE1_SHIFT : STYLE_PHASE0_SHIFT);
    if (effect & EFFECT_BLANK)
        dots ^= dots;
    return effect & EFFECT_INVERT ? ~dots : dots;
}

// The last cell holds segment 0. `x` counts dots from the start of `bytes`, whose first byte takes
// those that the row is too short for.
static void pack_line(struct text_line *line, const struct frame_source *source,
                      const uint16_t *row, bool phase, unsigned x) {
    const uint16_t *header = table_header(source);
    unsigned width = FIELD_OF(SHAPE_WIDTH, header[WORD_SHAPE]) + 1;
    unsigned count = FIELD_OF(CELLS_COUNT, header[WORD_CELLS]);
    uint64_t cell_mask = EACH_BYTE * (0xff >> (8 - width));
    const uint16_t *cell = table_cell(source, row, 0) + count * CELL_WORDS;
    unsigned differences = 0;
    lanes partial = {0};
    for (; count; count--, x += width) {
        cell -= CELL_WORDS;
        differences |= cell[WORD_STYLE] ^ cell[WORD_STYLE] >> STYLE_LINE_PHASE0_SHIFT;
        lanes dots = strip_lanes(source, cell, phase) & cell_mask;
        unsigned end = x % 8 + width;
        if (end < 8) {
            partial |= dots << (8 - end);
            continue;
        }
        lanes over = dots & (EACH_BYTE * ((1U << (end - 8)) - 1));
        line->bytes[x / 8] = partial | (dots ^ over) >> (end - 8);
        partial = over << (16 - end);
    }
    line->underlined = differences & (STYLE_PHASE0 | STYLE_PHASE1);
}

bool draw_text_row(struct text_line *line, const struct frame_source *source, const uint16_t *row,
                   bool phase, uint8_t *segments) {
    const uint16_t *header = table_header(source);
    unsigned shape = header[WORD_SHAPE];
    if (!(row[WORD_SOURCE] & SOURCE_CELLS) || FIELD_OF(ROW_MIX, row[WORD_ROW]) != MIX_A ||
        (shape & SHAPE_MSB_FIRST))
        return false;

    unsigned dots = FIELD_OF(SHAPE_DOTS, shape);
    uint32_t key = (uint32_t)row[WORD_LAYER_A] << 16 | (row[WORD_SOURCE] & SOURCE_SKIP) | 2 | phase;
    if (key != line->key) {
        unsigned fetched =
            FIELD_OF(CELLS_COUNT, header[WORD_CELLS]) * (FIELD_OF(SHAPE_WIDTH, shape) + 1);
        unsigned cut = fetched - dots - FIELD_OF(SOURCE_SKIP, row[WORD_SOURCE]);
        if (cut > 8)
            return false;
        pack_line(line, source, row, phase, 8 - cut);
        line->key = key;
    }
    if (line->underlined && (row[WORD_ROW] & ROW_UNDERLINE))
        return false;

    const uint8_t *lane =
        (const uint8_t *)line->bytes + STRIP_BYTES + FIELD_OF(SOURCE_GLYPH_ROW, row[WORD_SOURCE]);
#pragma GCC unroll 8
    for (unsigned i = 0; i < dots / 8; i++)
        segments[i] = lane[i * STRIP_BYTES];
    return true;
}
