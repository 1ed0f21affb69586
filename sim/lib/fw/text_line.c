#include "sim/lib/fw/text_line.h"

#include <string.h>

// The lanes are bytes; they are held as words because vector units do not shift bytes.
typedef uint64_t lanes __attribute__((vector_size(STRIP_BYTES)));

// This many cells fill whole bytes, whatever their width.
enum { GROUP = 8, ROW_ROOM = (FRAME_ROW_BYTES + GROUP - 1) / GROUP * GROUP };

struct text_line {
    bool underlined;
    lanes bytes[ROW_ROOM + 2]; // the first is for dots that are cut off
};

#define EACH_BYTE UINT64_C(0x0101010101010101)

static lanes rom_lanes(const uint8_t *font_rom, size_t strip) {
    lanes dots;
    memcpy(&dots, font_rom + strip * STRIP_BYTES, sizeof dots);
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
        dots = rom_lanes(source->font_rom, cell_strip(cell));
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
                            rom_lanes(font_rom, (end - (i + 1) * CELL_WORDS)[WORD_GLYPH]), partial);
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
        if (x % 8 == 0 && (size_t)(cell - first) >= GROUP * CELL_WORDS &&
            ((width == 5 && pack_plain_group(bytes, source->font_rom, cell, 5)) ||
             (width == 8 && pack_plain_group(bytes, source->font_rom, cell, 8)))) {
            cell -= GROUP * CELL_WORDS;
            x += GROUP * width;
            continue;
        }
        cell -= CELL_WORDS;
        partial =
            pack_cell(line->bytes, x, width, styled_lanes(line, source, cell, phase), partial);
        x += width;
    }
}

// Deals the bytes of the two halves out in turn, as in a perfect shuffle of cards.
static inline void riffle(uint8_t *restrict out, const uint8_t *restrict in) {
    enum { HALF = GROUP * STRIP_BYTES / 2 };
#pragma GCC unroll 4
    for (size_t i = 0; i < HALF; i++) {
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): the cells cover the whole row
        out[2 * i] = in[i];
        out[2 * i + 1] = in[HALF + i];
    }
}

// Turns `count` bytes of lanes into rows. Three riffles of eight bytes' lanes leave the eight bytes
// of each row side by side, and a vector unit has an instruction for them.
static void unpack_rows(uint8_t rows[STRIP_BYTES][ROW_ROOM], const lanes *bytes, size_t count) {
    for (size_t at = 0; at < count; at += GROUP) {
        uint8_t odd[GROUP * STRIP_BYTES], even[GROUP * STRIP_BYTES];
        riffle(odd, (const uint8_t *)(bytes + at));
        riffle(even, odd);
        riffle(odd, even);
#pragma GCC unroll 16
        for (size_t row = 0; row < STRIP_BYTES; row++)
            memcpy(rows[row] + at, odd + row * GROUP, GROUP);
    }
}

unsigned draw_text_line(struct frame *frame, const struct chip_spec *chip,
                        const struct frame_source *source, const uint16_t *row, unsigned most,
                        bool phase) {
    const uint16_t *header = table_header(source);
    unsigned shape = header[WORD_SHAPE], dots = FIELD_OF(SHAPE_DOTS, shape);
    unsigned flags = row[WORD_ROW], from = row[WORD_SOURCE], layer = row[WORD_LAYER_A];
    unsigned cut = FIELD_OF(CELLS_COUNT, header[WORD_CELLS]) * (FIELD_OF(SHAPE_WIDTH, shape) + 1) -
                   dots - FIELD_OF(SOURCE_SKIP, from);
    if (!(from & SOURCE_CELLS) || !(flags & ROW_SELECT) || FIELD_OF(ROW_MIX, flags) != MIX_A ||
        (shape & SHAPE_MSB_FIRST) || cut > 8 || chip->vfd)
        return 0;

    struct text_line line; // to clear all of it would take a quarter of this function's time
    pack_line(&line, source, row, phase, 8 - cut);
    for (unsigned spare = dots / 8; spare % GROUP; spare++)
        line.bytes[1 + spare] = (lanes){0};
    uint8_t rows[STRIP_BYTES][ROW_ROOM];
    unpack_rows(rows, line.bytes + 1, dots / 8);
    unsigned may_differ = ROW_COMMON | ROW_LAST | ROW_UNDERLINE;
    unsigned barred = line.underlined ? ROW_UNDERLINE : 0;
    size_t commons = frame_commons(chip), stride = frame_stride(chip);
    unsigned drawn = 0;
    for (; drawn < most; drawn++, row += ROW_WORDS) {
        unsigned common = FIELD_OF(ROW_COMMON, row[WORD_ROW]);
        if (((row[WORD_ROW] ^ flags) & ~may_differ) || (row[WORD_ROW] & barred) ||
            ((row[WORD_SOURCE] ^ from) & ~SOURCE_GLYPH_ROW) || row[WORD_LAYER_A] != layer ||
            common >= commons)
            break;
        memcpy(frame->bits + common * stride, rows[FIELD_OF(SOURCE_GLYPH_ROW, row[WORD_SOURCE])],
               dots / 8);
        if (row[WORD_ROW] & ROW_LAST)
            return drawn + 1;
    }
    return drawn;
}
