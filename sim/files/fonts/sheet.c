// Lays a slot's glyphs out in a table: a line for each row of 94, or for each 16 byte codes.
#include "sim/files/fonts/sheet.h"

#include <stdio.h>
#include <string.h>

#include "sim/files/memory.h"
#include "sim/lib/inspect.h"

enum {
    PIXEL_BYTES = 4,
    BYTE_COLUMNS = 16,
    BYTE_SCALE = 4, // pixels a dot, one of them the gap between dots
    LABEL_PITCH = 6,
    LABEL_HEIGHT = 7,
    LABEL_DIGITS = 2,
    SPACING = 2,
    LEFT_MARGIN = LABEL_DIGITS * LABEL_PITCH + 2 * SPACING,
    TOP_MARGIN = LABEL_HEIGHT + 2 * SPACING,
};

static const uint8_t paper[PIXEL_BYTES] = {0xb4, 0xc8, 0x78, 0xff};
static const uint8_t unlit[PIXEL_BYTES] = {0xa4, 0xba, 0x68, 0xff};
static const uint8_t lit[PIXEL_BYTES] = {0x18, 0x24, 0x10, 0xff};
static const uint8_t label_ink[PIXEL_BYTES] = {0x68, 0x7c, 0x40, 0xff};

// Lengths are in dots.
struct layout {
    struct sheet *sheet;
    const struct slot *slot;
    unsigned scale;
    unsigned line_codes, first_column, columns;
    unsigned pitch_x, pitch_y;
};

static struct layout plan(const struct slot *slot, struct sheet *sheet) {
    bool rows = slot_has_wide_codes(slot);
    unsigned first_cell = slot->charset == CHARSET_GB2312 ? JIS_FIRST | 0x80 : JIS_FIRST;
    return (struct layout){
        .sheet = sheet,
        .slot = slot,
        .scale = rows ? 1 : BYTE_SCALE,
        .line_codes = rows ? 1 << 8 : BYTE_COLUMNS,
        .first_column = rows ? first_cell : 0,
        .columns = rows ? JIS_CELLS : BYTE_COLUMNS,
        .pitch_x = slot->width + SPACING,
        .pitch_y = slot->height + SPACING,
    };
}

static void draw_dot(const struct layout *layout, unsigned x, unsigned y, const uint8_t *colour) {
    unsigned scale = layout->scale, side = scale > 1 ? scale - 1 : 1;
    for (unsigned i = 0; i < side * side; i++) {
        size_t pixel = (size_t)(y * scale + i / side) * layout->sheet->width + x * scale + i % side;
        memcpy(layout->sheet->pixels + pixel * PIXEL_BYTES, colour, PIXEL_BYTES);
    }
}

static void draw_label(const struct layout *layout, unsigned left, unsigned top, unsigned value,
                       int digits) {
    const struct slot *lettering = slot_find("lcd", strlen("lcd"), NULL);
    char text[sizeof "FFFFFFFF"];
    snprintf(text, sizeof text, "%0*X", digits, value);
    for (unsigned i = 0; text[i]; i++) {
        struct glyph glyph = slot_fetch(lettering, builtin_font_rom, (uint8_t)text[i]);
        for (unsigned y = 0; y < LABEL_HEIGHT; y++)
            for (unsigned x = 0; x < lettering->width; x++)
                if (glyph.rows[y] >> x & 1)
                    draw_dot(layout, left + i * LABEL_PITCH + x, top + y, label_ink);
    }
}

static bool line_is_used(const struct layout *layout, unsigned first_code) {
    for (unsigned code = first_code; code < first_code + layout->line_codes; code++)
        if (slot_has_code(layout->slot, code))
            return true;
    return false;
}

static void draw_line(const struct layout *layout, const uint8_t *rom, unsigned first_code,
                      unsigned top) {
    const struct slot *slot = layout->slot;
    draw_label(layout, SPACING, top, slot_has_wide_codes(slot) ? first_code >> 8 : first_code,
               LABEL_DIGITS);
    for (unsigned column = 0; column < layout->columns; column++) {
        unsigned code = first_code + layout->first_column + column;
        if (!slot_has_code(slot, code))
            continue;
        struct glyph glyph = slot_fetch(slot, rom, code);
        for (unsigned y = 0; y < slot->height; y++)
            for (unsigned x = 0; x < slot->width; x++)
                draw_dot(layout, LEFT_MARGIN + column * layout->pitch_x + x, top + y,
                         glyph.rows[y] >> x & 1 ? lit : unlit);
    }
}

static void start_sheet(const struct layout *layout) {
    unsigned lines = 0;
    for (unsigned code = 0; code < slot_code_end(layout->slot); code += layout->line_codes)
        lines += line_is_used(layout, code);
    struct sheet *sheet = layout->sheet;
    sheet->width = (LEFT_MARGIN + layout->columns * layout->pitch_x) * layout->scale;
    sheet->height = (TOP_MARGIN + lines * layout->pitch_y) * layout->scale;
    size_t size = (size_t)sheet->width * sheet->height * PIXEL_BYTES;
    sheet->pixels = allocate(size);
    for (size_t at = 0; at < size; at += PIXEL_BYTES)
        memcpy(sheet->pixels + at, paper, PIXEL_BYTES);
}

void sheet_draw(const struct slot *slot, const uint8_t *rom, struct sheet *sheet) {
    struct layout layout = plan(slot, sheet);
    start_sheet(&layout);
    for (unsigned column = 0; column < layout.columns; column++)
        draw_label(&layout, LEFT_MARGIN + column * layout.pitch_x, SPACING,
                   layout.first_column + column, 1);
    unsigned top = TOP_MARGIN;
    for (unsigned code = 0; code < slot_code_end(slot); code += layout.line_codes) {
        if (line_is_used(&layout, code)) {
            draw_line(&layout, rom, code, top);
            top += layout.pitch_y;
        }
    }
}
