// Works out what each cell should look like, and where in the frame to look for it.
#include "sim/text/cells.h"

#include "firmware/fonts/layout.h"

#define FIELD(word, name) (((word) & (name)) >> name##_SHIFT)

enum { PHASES = 2, EFFECT_BITS = 2 };

struct view {
    const struct chip_spec *chip;
    const struct frame *frame;
    const struct frame_source *source;
    const struct panel_line *line;
    int dots, width, skip;
    bool mirrored;
};

// Some of a cell's dots in one row, with the cell's leftmost in the highest bit.
struct sample {
    unsigned dots, visible;
};

static struct sample sample_frame(const struct view *view, const uint16_t *row, int index) {
    struct sample sample = {0};
    unsigned common = FIELD(row[WORD_ROW], ROW_COMMON);
    for (int i = 0; i < view->width; i++) {
        int segment = view->dots - 1 - (index * view->width + i - view->skip);
        if (segment < 0 || segment >= view->dots || segment >= view->chip->width)
            continue;
        unsigned bit = 1U << (view->mirrored ? view->width - 1 - i : i);
        sample.visible |= bit;
        if (frame_dot(view->frame, view->chip, segment, common))
            sample.dots |= bit;
    }
    return sample;
}

static unsigned glyph_dots(const struct frame_source *source, const uint16_t *row,
                           const struct seen_cell *cell, unsigned phase) {
    unsigned y = FIELD(row[WORD_SOURCE], SOURCE_GLYPH_ROW);
    if (!cell->in_ram)
        return cell->strip < STRIP_END ? source->font_rom[cell->strip * STRIP_BYTES + y] : 0;
    unsigned word = source->ram[(cell->strip | y) % DISPLAY_WORDS];
    return phase ? word ^ word >> 8 : word;
}

static unsigned styled_dots(unsigned dots, const uint16_t *row, unsigned style, unsigned phase) {
    unsigned shift = row[WORD_ROW] & ROW_UNDERLINE ? STYLE_LINE_PHASE0_SHIFT : STYLE_PHASE0_SHIFT;
    unsigned effect = style >> (shift + phase * EFFECT_BITS);
    if (effect & EFFECT_BLANK)
        dots = 0;
    bool reversed = FIELD(row[WORD_ROW], ROW_MIX) & 1;
    return !(effect & EFFECT_INVERT) == !reversed ? dots : ~dots;
}

static void compare_glyph(const struct view *view, int index, struct seen_cell *cell) {
    unsigned address = FIELD(view->line->text[WORD_LAYER_A], LAYER_A_ADDRESS) + index * CELL_WORDS;
    unsigned style = view->source->ram[(address + WORD_STYLE) % DISPLAY_WORDS];
    cell->strip = view->source->ram[(address + WORD_GLYPH) % DISPLAY_WORDS];
    cell->in_ram = style & STYLE_IN_RAM;
    unsigned ink = 0, wrong[PHASES] = {0};
    for (unsigned y = 0; y < MAX_LINE_ROWS; y++) {
        const uint16_t *row = view->line->rows[y];
        if (!row_shows_text(view->line, row))
            continue;
        struct sample seen = sample_frame(view, row, index);
        for (unsigned phase = 0; phase < PHASES; phase++) {
            unsigned dots = glyph_dots(view->source, row, cell, phase);
            ink |= dots & seen.visible;
            wrong[phase] |= (styled_dots(dots, row, style, phase) ^ seen.dots) & seen.visible;
        }
    }
    cell->empty = !ink;
    cell->confirmed = !wrong[0] || !wrong[1];
}

static struct seen_cell see_cell(const struct view *view, int index, unsigned listed_cells) {
    int first = index * view->width - view->skip;
    struct seen_cell cell = {
        .listed = view->line->text && (unsigned)index < listed_cells,
        .cut = first < 0 || first + view->width > view->dots,
        .dark = true,
    };
    for (unsigned y = 0; y < MAX_LINE_ROWS; y++)
        if (view->line->rows[y] && sample_frame(view, view->line->rows[y], index).dots)
            cell.dark = false;
    if (cell.listed)
        compare_glyph(view, index, &cell);
    return cell;
}

// What a line measures when there is no table to say so.
static int usual_cell_width(const struct chip_spec *chip) {
    return chip->id == CHIP_APU0066 ? 5 : chip->id == CHIP_NJU6645 ? 8 : 6;
}

unsigned see_cells(const struct chip_spec *chip, const struct frame *frame,
                   const struct frame_source *source, const struct panel_line *line,
                   struct seen_cell cells[MAX_LINE_CELLS]) {
    struct view view = {chip, frame, source, line, chip->width, usual_cell_width(chip), 0, false};
    unsigned listed = 0;
    if (frame->row_count) {
        const uint16_t *header = source->ram + source->table;
        view.mirrored = header[WORD_SHAPE] & SHAPE_MSB_FIRST;
        if (line->text) {
            view.dots = FIELD(header[WORD_SHAPE], SHAPE_DOTS);
            view.skip = FIELD(line->text[WORD_SOURCE], SOURCE_SKIP);
            listed = FIELD(header[WORD_CELLS], CELLS_COUNT);
        }
    }
    int count = (view.dots + view.skip + view.width - 1) / view.width;
    for (int i = 0; i < count; i++)
        cells[i] = see_cell(&view, view.mirrored ? i : count - 1 - i, listed);
    return count;
}
