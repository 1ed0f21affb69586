// Stores a cell in the table being painted.
#ifndef FIRMWARE_CHIPS_CELL_H
#define FIRMWARE_CHIPS_CELL_H

#include "firmware/firmware.h"
#include "firmware/fonts/layout.h"

// On the core a step puts one cell, so that the queue is served in between. Elsewhere no host can
// be kept waiting, and a step may put them all.
#define CELLS_AT_ONCE (!ON_THE_CORE)

static inline void put_cell(struct firmware *fw, unsigned index, unsigned style, unsigned glyph) {
    unsigned at = cell_address(&fw->painter, index);
    hw_store(&fw->hw, at + WORD_STYLE, style);
    hw_store(&fw->hw, at + WORD_GLYPH, glyph);
}

static inline void cells_done(struct firmware *fw) {
    fw->painter.stage = PAINT_SWAP;
}

#endif
