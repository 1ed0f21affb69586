#include "firmware/firmware.h"

static void write_scan(struct firmware *fw) {
    hw_write(&fw->hw, REG_SCAN, fw->painter.has_table ? fw->painter.scan : 0);
}

void set_running(struct firmware *fw, bool running) {
    fw->painter.scan = (fw->painter.scan & SCAN_TABLE) | (running ? SCAN_RUN : 0);
    write_scan(fw);
}

// The table to paint is the one that is neither on show nor about to be. After a swap there is
// none until the next frame starts, which limits painting to once a frame.
static void begin(struct firmware *fw) {
    struct painter *painter = &fw->painter;
    unsigned shown = FIELD_OF(SYSTEM_TABLE, hw_read(&fw->hw, REG_SYSTEM));
    if (shown != FIELD_OF(SCAN_TABLE, painter->scan))
        return;
    unsigned hidden = shown ^ 1;
    painter->table = table_address(hidden);
    painter->stage = painter->stale_rows >> hidden & 1 ? PAINT_HEADER : PAINT_CELLS;
    painter->stale_rows &= ~(1U << hidden);
    painter->dirty = false;
    painter->step = 0;
    painter->rows = fw->chip->begin(fw);
}

// These two stay out of line, so that the commonest step does not pay for their stack frames.
__attribute__((noinline)) static void paint_header(struct firmware *fw) {
    struct header header = {0};
    fw->chip->header(fw, &header);
    unsigned at = fw->painter.table;
    unsigned period = header.period - 1;
    hw_store(&fw->hw, at + WORD_TIME, period & TIME_PERIOD_LOW);
    hw_store(&fw->hw, at + WORD_GLASS, header.glass | FIELD(GLASS_PERIOD_HIGH, period >> 16));
    hw_store(&fw->hw, at + WORD_SHAPE, header.shape);
    hw_store(&fw->hw, at + WORD_CELLS, header.cells);
    hw_store(&fw->hw, at + WORD_DIM, header.dim);
    hw_store(&fw->hw, at + WORD_BLINK, header.blink);
    hw_store(&fw->hw, at + WORD_RING, (header.ring - 1) & RING_LAST);
    fw->painter.stage = PAINT_ROWS;
}

__attribute__((noinline)) static void paint_row(struct firmware *fw) {
    struct painter *painter = &fw->painter;
    unsigned index = painter->step++;
    struct row row = {0};
    fw->chip->row(fw, index, &row);
    if (painter->step == painter->rows) {
        row.row |= ROW_LAST;
        painter->step = 0;
        painter->stage = PAINT_CELLS;
    }
    unsigned at = painter->table + HEADER_WORDS + index * ROW_WORDS;
    hw_store(&fw->hw, at + WORD_ROW, row.row);
    hw_store(&fw->hw, at + WORD_SOURCE, row.source);
    hw_store(&fw->hw, at + WORD_LAYER_A, row.layer_a);
    hw_store(&fw->hw, at + WORD_LAYER_B, row.layer_b);
    hw_store(&fw->hw, at + WORD_TAG, row.tag);
}

void paint_step(struct firmware *fw) {
    struct painter *painter = &fw->painter;
    if (painter->stage == PAINT_CELLS) {
        if (!fw->chip->cell || !fw->chip->cell(fw, painter->step++))
            painter->stage = PAINT_SWAP;
    } else if (painter->stage == PAINT_IDLE) {
        begin(fw);
    } else if (painter->stage == PAINT_ROWS) {
        paint_row(fw);
    } else if (painter->stage == PAINT_HEADER) {
        paint_header(fw);
    } else {
        painter->scan ^= SCAN_TABLE;
        painter->has_table = true;
        painter->stage = PAINT_IDLE;
        write_scan(fw);
    }
}
