// Stores a cell in the table being painted.
#ifndef FIRMWARE_CHIPS_CELL_H
#define FIRMWARE_CHIPS_CELL_H

#include "firmware/firmware.h"
#include "firmware/fonts/layout.h"

// On the core a step puts one cell, so that the queue is served in between. Elsewhere no host can
// be kept waiting, and a step may put many.
#define CELLS_IN_STEP(many) (ON_THE_CORE ? 1U : (many))

static inline void store_cell(struct firmware *fw, unsigned at, unsigned style, unsigned glyph) {
    hw_store(&fw->hw, at + WORD_STYLE, style);
    hw_store(&fw->hw, at + WORD_GLYPH, glyph);
}

static inline void put_cell(struct firmware *fw, unsigned index, unsigned style, unsigned glyph) {
    store_cell(fw, cell_address(&fw->painter, index), style, glyph);
}

// For a strip of the font ROM whose number may need a 17th bit.
static inline void put_far_cell(struct firmware *fw, unsigned index, unsigned style,
                                unsigned strip) {
    put_cell(fw, index, style | FIELD(STYLE_STRIP_HIGH, strip >> 16), strip & GLYPH_STRIP);
}

static inline void cells_done(struct firmware *fw) {
    fw->painter.stage = PAINT_SWAP;
}

#endif
