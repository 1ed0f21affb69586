#include "sim/lib/fw/text_line.h"

#include <string.h>

#define EACH_BYTE UINT64_C(0x0101010101010101)

// This many cells fill whole bytes, whatever their width.
enum { GROUP = 8 };

static lanes rom_lanes(const uint8_t *font_rom, const uint16_t *cell) {
    lanes dots;
    memcpy(&dots, font_rom + (size_t)cell[WORD_GLYPH] * STRIP_BYTES, sizeof dots);
    return dots;
}

static lanes styled_lanes(struct text_line *line, const struct frame_source *source,
                          const uint16_t *cell, bool phase) {
    lanes dots;
    unsigned style = cell[WORD_STYLE];
    if (style & STYLE_IN_RAM) {
        uint8_t rows[STRIP_BYTES];
        for (unsigned row = 0; row < STRIP_BYTES; row++)
            rows[row] = word_dots(source->ram[(cell[WORD_GLYPH] | row) % DISPLAY_WORDS], phase);
        memcpy(&dots, rows, sizeof dots);
    } else {
        dots = rom_lanes(source->font_rom, cell);
    }
    if ((style ^ style >> STYLE_LINE_PHASE0_SHIFT) & (STYLE_PHASE0 | STYLE_PHASE1))
        line->underlined = true;
    unsigned effect = style >> (phase ? STYLE_PHASE1_SHIFT : STYLE_PHASE0_SHIFT);
    if (effect & EFFECT_BLANK)
        dots ^= dots;
    return effect & EFFECT_INVERT ? ~dots : dots;
}

// Puts a cell `x` dots into `bytes`. `partial` is the byte under way, and is returned.
static inline lanes pack_cell(lanes *bytes, unsigned x, unsigned width, lanes dots, lanes partial) {
    dots &= EACH_BYTE * (0xff >> (8 - width));
    unsigned end = x % 8 + width;
    if (end < 8)
        return partial | dots << (8 - end);
    lanes over = dots & (EACH_BYTE * ((1U << (end - 8)) - 1));
    bytes[x / 8] = partial | (dots ^ over) >> (end - 8);
    return over << (16 - end);
}

// Packs the group of cells that ends at `end`, if none has a style. With a constant width, this
// unrolls into shifts by constants.
__attribute__((always_inline)) static inline bool
pack_plain_group(lanes *bytes, const uint8_t *font_rom, const uint16_t *end, unsigned width) {
    unsigned styles = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < GROUP; i++)
        styles |= (end - (i + 1) * CELL_WORDS)[WORD_STYLE];
    if (styles)
        return false;
    lanes partial = {0};
#pragma GCC unroll 8
    for (unsigned i = 0; i < GROUP; i++)
        partial = pack_cell(bytes, i * width, width,
                            rom_lanes(font_rom, end - (i + 1) * CELL_WORDS), partial);
    return true;
}

// The last cell holds segment 0. `x` counts dots from the start of `bytes`, whose first byte takes
// those that the row is too short for.
static void pack_line(struct text_line *line, const struct frame_source *source,
                      const uint16_t *row, bool phase, unsigned x) {
    const uint16_t *header = table_header(source);
    unsigned width = FIELD_OF(SHAPE_WIDTH, header[WORD_SHAPE]) + 1;
    const uint16_t *first = table_cell(source, row, 0);
    const uint16_t *cell = first + FIELD_OF(CELLS_COUNT, header[WORD_CELLS]) * CELL_WORDS;
    lanes partial = {0};
    line->underlined = false;
    while (cell > first) {
        lanes *bytes = line->bytes + x / 8;
        if (x % 8 == 0 && cell - first >= GROUP * CELL_WORDS &&
            ((width == 5 && pack_plain_group(bytes, source->font_rom, cell, 5)) ||
             (width == 8 && pack_plain_group(bytes, source->font_rom, cell, 8)))) {
            cell -= GROUP * CELL_WORDS;
            x += GROUP * width;
            continue;
        }
        cell -= CELL_WORDS;
        partial = pack_cell(line->bytes, x, width, styled_lanes(line, source, cell, phase), partial);
        x += width;
    }
}

// Packs the line that a row belongs to, or returns false if too many of its dots are cut off.
__attribute__((noinline)) static bool load_line(struct text_line *line,
                                                const struct frame_source *source,
                                                const uint16_t *row, bool phase) {
    const uint16_t *header = table_header(source);
    unsigned fetched = FIELD_OF(CELLS_COUNT, header[WORD_CELLS]) *
                       (FIELD_OF(SHAPE_WIDTH, header[WORD_SHAPE]) + 1);
    unsigned cut = fetched - FIELD_OF(SHAPE_DOTS, header[WORD_SHAPE]) -
                   FIELD_OF(SOURCE_SKIP, row[WORD_SOURCE]);
    if (cut <= 8)
        pack_line(line, source, row, phase, 8 - cut);
    return cut <= 8;
}

bool draw_text_row(struct text_line *line, const struct frame_source *source, const uint16_t *row,
                   bool phase, uint8_t *segments) {
    unsigned shape = table_header(source)[WORD_SHAPE];
    if (!(row[WORD_SOURCE] & SOURCE_CELLS) || FIELD_OF(ROW_MIX, row[WORD_ROW]) != MIX_A ||
        (shape & SHAPE_MSB_FIRST))
        return false;

    uint32_t key = (uint32_t)row[WORD_LAYER_A] << 16 | (row[WORD_SOURCE] & SOURCE_SKIP) | 2 | phase;
    if (key != line->key && !load_line(line, source, row, phase))
        return false;
    line->key = key;
    if (line->underlined && (row[WORD_ROW] & ROW_UNDERLINE))
        return false;

    const uint8_t *lane =
        (const uint8_t *)line->bytes + STRIP_BYTES + FIELD_OF(SOURCE_GLYPH_ROW, row[WORD_SOURCE]);
#pragma GCC unroll 8
    for (size_t i = 0; i < FIELD_OF(SHAPE_DOTS, shape) / 8; i++)
        segments[i] = lane[i * STRIP_BYTES];
    return true;
}
