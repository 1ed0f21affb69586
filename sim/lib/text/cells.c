// Works out what each cell should look like, and where in the frame to look for it.
#include "sim/lib/text/cells.h"

#include <string.h>

#include "sim/model/table.h"

enum { MAX_LINE_ROWS = 16 };

struct panel_line {
    // Each row's entry in the table, from the top; NULL for one that is not scanned.
    const uint16_t *rows[MAX_LINE_ROWS];
    // The entry of a row of the text that fills most of the line, or NULL if it shows no text.
    const uint16_t *text;
};

// ---- The table's rows, sorted into the panel's lines

// Counted from the top of the panel's text; -1 for a row of icons, or one that is not wired. With
// `flip`, from the bottom.
static int text_row(const struct wiring *wiring, unsigned common, bool flip) {
    if (wiring->of_characters)
        return (int)common;
    int row = -1, rows = 0;
    for (const struct block *block = wiring->blocks; block < wiring->blocks + wiring->block_count;
         block++) {
        if (block->dot_height == ICON_HEIGHT || block->segment)
            continue;
        if (common - block->common < block->commons)
            row = rows + (int)(common - block->common);
        rows += (int)block->commons;
    }
    return flip && row >= 0 ? rows - 1 - row : row;
}

// With the display off or all on, a row may still list its cells.
static bool shows_cells(const uint16_t *row) {
    if (!row || !(row[WORD_SOURCE] & SOURCE_CELLS))
        return false;
    unsigned mix = FIELD_OF(ROW_MIX, row[WORD_ROW]);
    return mix_dots(mix, 0, 0) != mix_dots(mix, UINT8_MAX, 0);
}

static bool same_text(const uint16_t *row, const uint16_t *other) {
    return shows_cells(row) && shows_cells(other) && row[WORD_LAYER_A] == other[WORD_LAYER_A];
}

static bool is_upside_down(const struct panel_line *lines, const struct wiring *wiring) {
    for (const struct panel_line *line = lines; line < lines + wiring->lines; line++)
        for (unsigned y = 1; y < wiring->line_rows; y++)
            if (same_text(line->rows[y - 1], line->rows[y]))
                return (line->rows[y - 1][WORD_SOURCE] & SOURCE_GLYPH_ROW) >
                       (line->rows[y][WORD_SOURCE] & SOURCE_GLYPH_ROW);
    return false;
}

static void sort_rows(const struct wiring *wiring, const struct frame *frame,
                      const struct frame_source *source, bool flip, struct panel_line *lines) {
    memset(lines, 0, MAX_PANEL_LINES * sizeof *lines);
    for (unsigned i = 0; i < frame->row_count; i++) {
        const uint16_t *entry = table_row(source, i);
        if (!(entry[WORD_ROW] & ROW_SELECT) || !frame->rows[i].enabled_ns)
            continue;
        int row = text_row(wiring, entry[WORD_ROW] & ROW_COMMON, flip);
        if (row >= 0 && row / wiring->line_rows < wiring->lines)
            lines[row / wiring->line_rows].rows[row % wiring->line_rows] = entry;
    }
}

static void find_panel_lines(const struct wiring *wiring, const struct frame *frame,
                             const struct frame_source *source,
                             struct panel_line lines[MAX_PANEL_LINES]) {
    sort_rows(wiring, frame, source, false, lines);
    if (is_upside_down(lines, wiring))
        sort_rows(wiring, frame, source, true, lines);
    for (struct panel_line *line = lines; line < lines + wiring->lines; line++) {
        const uint16_t *middle = line->rows[(wiring->line_rows - 1) / 2];
        line->text = shows_cells(middle) ? middle : NULL;
    }
}

// ---- A line's cells

enum { PHASES = 2 };

struct view {
    const struct chip_spec *chip;
    const struct frame *frame;
    const struct frame_source *source;
    const struct panel_line *line;
    int dots, width, skip;
    int listed_cells;
    bool mirrored;
};

// A cell's dots in one row of the frame, in the order of a strip, and which of them are on show.
struct sample {
    unsigned dots, visible;
};

static struct sample sample_frame(const struct view *view, const uint16_t *row, int index) {
    struct sample sample = {0};
    for (int i = 0; i < view->width; i++) {
        int segment = view->dots - 1 - (index * view->width + i - view->skip);
        if (segment < 0 || segment >= view->dots)
            continue;
        unsigned bit = 1U << (view->mirrored ? view->width - 1 - i : i);
        sample.visible |= bit;
        if (matrix_dot(view->frame->bits, view->chip, segment, FIELD_OF(ROW_COMMON, row[WORD_ROW])))
            sample.dots |= bit;
    }
    return sample;
}

// Layer B counts as dark, so graphics over a glyph make it another picture.
static void compare_glyph(const struct view *view, int index, struct seen_cell *seen) {
    const uint16_t *cell = table_cell(view->source, view->line->text, index);
    const uint16_t unstyled[CELL_WORDS] = {[WORD_STYLE] =
                                               cell[WORD_STYLE] & (STYLE_IN_RAM | STYLE_STRIP_HIGH),
                                           [WORD_GLYPH] = cell[WORD_GLYPH]};
    unsigned ink = 0, wrong[PHASES] = {0};
    for (unsigned y = 0; y < MAX_LINE_ROWS; y++) {
        const uint16_t *row = view->line->rows[y];
        if (!same_text(view->line->text, row))
            continue;
        struct sample sample = sample_frame(view, row, index);
        for (unsigned phase = 0; phase < PHASES; phase++) {
            unsigned wanted = mix_dots(FIELD_OF(ROW_MIX, row[WORD_ROW]),
                                       cell_dots(view->source, row, cell, phase), 0);
            wrong[phase] |= (wanted ^ sample.dots) & sample.visible;
            ink |= cell_dots(view->source, row, unstyled, phase) & sample.visible;
        }
    }
    seen->in_ram = cell[WORD_STYLE] & STYLE_IN_RAM;
    seen->strip = cell_strip(cell);
    seen->empty = !ink;
    seen->confirmed = !wrong[0] || !wrong[1];
}

static struct seen_cell see_cell(const struct view *view, int index) {
    int first_dot = index * view->width - view->skip;
    struct seen_cell cell = {
        .cut = first_dot < 0 || first_dot + view->width > view->dots,
        .dark = true,
    };
    for (unsigned y = 0; y < MAX_LINE_ROWS; y++)
        if (view->line->rows[y] && sample_frame(view, view->line->rows[y], index).dots)
            cell.dark = false;
    if (index < view->listed_cells)
        compare_glyph(view, index, &cell);
    return cell;
}

static unsigned see_cells(const struct chip_spec *chip, const struct frame *frame,
                          const struct frame_source *source, const struct panel_line *line,
                          struct seen_cell cells[MAX_LINE_CELLS]) {
    struct view view = {
        chip, frame, source, line, .dots = chip->width, .width = (int)chip->cell_width};
    const uint16_t *header = table_header(source);
    view.mirrored = frame->row_count && header[WORD_SHAPE] & SHAPE_MSB_FIRST;
    if (line->text) {
        int dots = FIELD_OF(SHAPE_DOTS, header[WORD_SHAPE]);
        view.dots = dots < view.dots ? dots : view.dots;
        view.skip = FIELD_OF(SOURCE_SKIP, line->text[WORD_SOURCE]);
        view.listed_cells = FIELD_OF(CELLS_COUNT, header[WORD_CELLS]);
    }
    int first = view.skip / view.width, last = (view.skip + view.dots - 1) / view.width;
    for (int i = 0; i <= last - first; i++)
        cells[i] = see_cell(&view, view.mirrored ? first + i : last - i);
    return last - first + 1;
}

void see_lines(const struct chip_spec *chip, const struct wiring *wiring, const struct frame *frame,
               const struct frame_source *source, struct seen_line seen[MAX_PANEL_LINES]) {
    struct panel_line lines[MAX_PANEL_LINES];
    if (wiring->lines)
        find_panel_lines(wiring, frame, source, lines);
    for (unsigned i = 0; i < wiring->lines; i++)
        seen[i].count = see_cells(chip, frame, source, &lines[i], seen[i].cells);
}
