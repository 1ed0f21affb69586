// Where on the panel each part of the driven matrix lies.
#ifndef SIM_MODEL_WIRING_H
#define SIM_MODEL_WIRING_H

#include "sim/model/setup.h"

enum {
    WIRING_MAX_BLOCKS = 80,
    WIRING_MARGIN = 4,
    ICON_HEIGHT = 2,
    ICON_BAND = ICON_HEIGHT + 2, // with the gap that sets an icon row apart
};

// A rectangle of the matrix. Places on the panel are in dot pitches.
struct block {
    unsigned segment, common; // of its top left dot
    unsigned segments, commons;
    unsigned x, y;
    unsigned dot_height; // ICON_HEIGHT for a row of icons, and otherwise 1
};

struct wiring {
    unsigned width, height; // with the margin
    unsigned block_count;
    struct block blocks[WIRING_MAX_BLOCKS];
    // The rows that are not icons, from the top, make up this many lines of text of this height.
    // A block that starts past segment 0 shows more of the same lines, further down the panel.
    unsigned lines, line_rows;
    // Each block is one character, and those lines are in the order of the commons instead.
    bool of_characters;
};

// `rows` is the N of duty 1/N. Where that calls for a shorter panel, it is centred in the same
// size.
static inline void wire_panel(struct wiring *wiring, const struct setup *setup, unsigned rows) {
    *wiring = (struct wiring){0};
    setup->chip->wire(wiring, setup, rows);
    wiring->width += 2 * WIRING_MARGIN;
    wiring->height += 2 * WIRING_MARGIN;
}

// For a chip's `wire`, which leaves the margin out of its places and its size.
static inline void add_block(struct wiring *wiring, struct block block) {
    block.x += WIRING_MARGIN;
    block.y += WIRING_MARGIN;
    block.dot_height = block.dot_height ? block.dot_height : 1;
    wiring->blocks[wiring->block_count++] = block;
}

// These two span the width, which has been set.
static inline void add_rows(struct wiring *wiring, unsigned common, unsigned count, unsigned y) {
    add_block(wiring, (struct block){
                          .common = common, .commons = count, .segments = wiring->width, .y = y});
}

static inline void add_icons(struct wiring *wiring, unsigned common, unsigned y) {
    add_rows(wiring, common, 1, y);
    wiring->blocks[wiring->block_count - 1].dot_height = ICON_HEIGHT;
}

#endif
