#include "sim/lib/fw/draw.h"

#include "sim/lib/fw/text_line.h"

enum { MAX_CELLS = CELLS_COUNT + 1 };

struct scan {
    const struct frame_source *source;
    unsigned cells, width, dots;
    bool msb_first;
    unsigned ring_last;
    unsigned layer_a, layer_b; // where the bitmaps have got to
};

static unsigned step_layer(const struct scan *scan, unsigned address, int step) {
    return address == scan->ring_last ? 0 : (address + step) & RING_LAST;
}

static void fetch_layer_a(struct scan *scan, const uint16_t *row, bool phase, uint8_t *dots) {
    const struct frame_source *source = scan->source;
    if (row[WORD_SOURCE] & SOURCE_CELLS) {
        const uint16_t *cell = table_cell(source, row, 0);
        for (unsigned i = 0; i < scan->cells; i++, cell += CELL_WORDS)
            dots[i] = cell_dots(source, row, cell, phase);
        return;
    }
    for (unsigned i = 0; i < scan->cells; i++) {
        dots[i] = word_dots(source->ram[scan->layer_a], phase);
        scan->layer_a = step_layer(scan, scan->layer_a, 1);
    }
}

static void mix_layer_b(struct scan *scan, const uint16_t *row, bool phase, uint8_t *dots) {
    unsigned mix = FIELD_OF(ROW_MIX, row[WORD_ROW]);
    int step = (int)(FIELD_OF(SOURCE_B_STEP, row[WORD_SOURCE]) ^ 0x20) - 0x20;
    for (unsigned i = 0; i < scan->cells; i++) {
        dots[i] = mix_dots(mix, dots[i], word_dots(scan->source->ram[scan->layer_b], phase));
        scan->layer_b = step_layer(scan, scan->layer_b, step);
    }
}

static unsigned reverse_byte(unsigned byte) {
    byte = (byte & 0x0f) << 4 | byte >> 4;
    byte = (byte & 0x33) << 2 | (byte >> 2 & 0x33);
    return (byte & 0x55) << 1 | (byte >> 1 & 0x55);
}

// The cell shifted last holds segment 0, so this goes through them backwards. Dots beyond the
// row's length are never shifted, and the skipped ones end up past its end.
static void pack(const struct scan *scan, unsigned skip, uint8_t *dots, uint8_t *segments) {
    unsigned width = scan->width;
    if (scan->msb_first)
        for (unsigned i = 0; i < scan->cells; i++)
            dots[i] = reverse_byte(dots[i]) >> (8 - width);

    unsigned bytes = scan->dots / 8;
    int pending = (int)(skip + scan->dots) - (int)(scan->cells * width);
    unsigned bits = 0;
    for (unsigned i = scan->cells, out = 0; i-- && out < bytes;) {
        bits = bits << width | (dots[i] & ((1U << width) - 1));
        pending += (int)width;
        if (pending >= 8) {
            pending -= 8;
            segments[out++] = bits >> pending;
        }
    }
}

// Any row, a step at a time as the hardware does it.
static void draw_row(struct scan *scan, const uint16_t *row, bool phase, uint8_t *segments) {
    if (!(row[WORD_SOURCE] & SOURCE_RESUME)) {
        scan->layer_a = FIELD_OF(LAYER_A_ADDRESS, row[WORD_LAYER_A]);
        scan->layer_b = FIELD_OF(LAYER_B_ADDRESS, row[WORD_LAYER_B]);
    }
    uint8_t dots[MAX_CELLS] = {0};
    fetch_layer_a(scan, row, phase, dots);
    mix_layer_b(scan, row, phase, dots);
    pack(scan, FIELD_OF(SOURCE_SKIP, row[WORD_SOURCE]), dots, segments);
}

void draw_table(struct frame *frame, const struct chip_spec *chip,
                const struct frame_source *source, struct blink_phases blink) {
    const uint16_t *header = table_header(source);
    if (!(header[WORD_GLASS] & GLASS_ENABLE))
        return;
    struct scan scan = {
        .source = source,
        .cells = FIELD_OF(CELLS_COUNT, header[WORD_CELLS]),
        .width = FIELD_OF(SHAPE_WIDTH, header[WORD_SHAPE]) + 1,
        .dots = FIELD_OF(SHAPE_DOTS, header[WORD_SHAPE]),
        .msb_first = header[WORD_SHAPE] & SHAPE_MSB_FIRST,
        .ring_last = FIELD_OF(RING_LAST, header[WORD_RING]),
    };
    for (unsigned index = 0; index < FRAME_MAX_ROWS;) {
        const uint16_t *row = table_row(source, index);
        bool phase = row[WORD_ROW] & ROW_BLINK_B ? blink.b : blink.a;
        unsigned drawn = draw_text_line(frame, chip, source, row, FRAME_MAX_ROWS - index, phase);
        if (!drawn) {
            uint8_t segments[FRAME_ROW_BYTES] = {0};
            unsigned common = FIELD_OF(ROW_COMMON, row[WORD_ROW]);
            draw_row(&scan, row, phase, segments);
            if ((row[WORD_ROW] & ROW_SELECT) && common < frame_commons(chip))
                frame_place(frame, chip, common, segments);
        }
        index += drawn ? drawn : 1;
        if (table_row(source, index - 1)[WORD_ROW] & ROW_LAST)
            break;
    }
}
