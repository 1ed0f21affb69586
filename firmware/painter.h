// Rebuilds the scan engine's hidden table a step at a time, then swaps it in.
#ifndef FIRMWARE_PAINTER_H
#define FIRMWARE_PAINTER_H

#include <stdbool.h>
#include <stdint.h>

#include "firmware/fields.h"

// Cells follow the longest list of rows.
#define MAX_ROWS 98U
#define TABLE_CELLS (HEADER_WORDS + MAX_ROWS * ROW_WORDS)

struct firmware;

struct header {
    unsigned period; // ticks in a row
    unsigned glass;  // GLASS_ fields but the period
    unsigned shape, cells, dim, blink;
    unsigned ring; // words after which a layer wraps to 0; 0 if it does not
};

struct row {
    unsigned row; // ROW_ fields but ROW_LAST
    unsigned source, layer_a, layer_b, tag;
};

// Working out and storing are steps of their own, to keep the longest step short.
enum paint_stage {
    PAINT_IDLE,
    PAINT_HEADER,
    PAINT_STORE_HEADER,
    PAINT_ROW,
    PAINT_STORE_ROW,
    PAINT_CELLS,
    PAINT_SWAP
};

struct painter {
    uint8_t stage;      // enum paint_stage
    bool dirty;         // something has changed since painting last began
    uint8_t stale_rows; // a bit for each table whose header and rows are out of date
    bool has_table;     // one has been swapped in since start-up
    uint8_t scan;       // what REG_SCAN should be once there is a table
    uint16_t table;     // address of the one being painted
    uint16_t step, rows;
    struct header header;
    struct row row;
};

// The cells have changed.
static inline void repaint_cells(struct painter *painter) {
    painter->dirty = true;
}

// The header or the rows have changed too.
static inline void repaint_all(struct painter *painter) {
    painter->dirty = true;
    painter->stale_rows = 3;
}

// Starts or stops the scan at once.
void set_running(struct firmware *fw, bool running);

// False once the table to be shown next is up to date.
static inline bool painter_has_work(const struct painter *painter) {
    return painter->dirty || painter->stage != PAINT_IDLE;
}

// Only while there is work.
void paint_step(struct firmware *fw);

// After a step: there is more to paint, but no table to paint it in until the next frame.
static inline bool painter_awaits_swap(const struct painter *painter) {
    return painter->stage == PAINT_IDLE && painter->dirty;
}

// Paints from start to end, for the fw engine, where no host can be kept waiting.
void paint_at_once(struct firmware *fw);

static inline unsigned table_address(unsigned table) {
    return DISPLAY_TABLES + table * TABLE_WORDS;
}

static inline unsigned row_address(unsigned table, unsigned index) {
    return table + HEADER_WORDS + index * ROW_WORDS;
}

// Where a cell lies in the table being painted.
static inline unsigned cell_address(const struct painter *painter, unsigned index) {
    return painter->table + TABLE_CELLS + index * CELL_WORDS;
}

// A style with these effects in blink phases 0 and 1, the same on every row.
#define STYLE(phase0, phase1) (((phase0) | (phase1) << 2) * 0x11U)

// To be ORed into a style: the underline row is lit in one phase, or in both.
#define UNDERLINE_BLINKING FIELD(STYLE_LINE_PHASE1, EFFECT_LIT)
#define UNDERLINE_STEADY (UNDERLINE_BLINKING | FIELD(STYLE_LINE_PHASE0, EFFECT_LIT))

// For the two-bit attribute that the kanji chips share: normal, reverse, blink, reverse blink.
static inline unsigned attribute_style(unsigned attribute) {
    static const uint8_t styles[4] = {
        STYLE(EFFECT_NONE, EFFECT_NONE), STYLE(EFFECT_INVERT, EFFECT_INVERT),
        STYLE(EFFECT_NONE, EFFECT_BLANK), STYLE(EFFECT_NONE, EFFECT_INVERT)};
    return styles[attribute];
}

// SOURCE_B_STEP for a step of either sign.
#define B_STEP(step) (FIELD(SOURCE_B_STEP, step) & SOURCE_B_STEP)

#endif
