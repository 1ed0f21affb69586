// The ST7920's picture: 32 rows of the 64 that it holds, with text as layer A and GDRAM as layer B.
#include "firmware/chips/cell.h"

#define SHOWN_ROWS 32U // the duty is 1/33, and the last row shows nothing
#define HELD_ROWS 64U
#define LINE_ROWS 16U

unsigned st7920_begin(struct firmware *fw) {
    fw->st7920.painting = fw->st7920.view;
    return SHOWN_ROWS + 1;
}

void st7920_header(struct firmware *fw, struct header *header) {
    header->period = fw->st7920.row_cycles;
    header->glass = GLASS_ENABLE;
    header->shape = FIELD(SHAPE_DOTS, 8 * ST7920_LINE_BYTES) | FIELD(SHAPE_WIDTH, 8 - 1);
    header->cells = ST7920_LINE_BYTES;
}

void st7920_row(struct firmware *fw, unsigned index, struct row *row) {
    const struct st7920_view *view = &fw->st7920.painting;
    if (index == SHOWN_ROWS)
        return;
    unsigned y = (index + view->scroll) % HELD_ROWS;
    unsigned line = y / LINE_ROWS, glyph_row = y % LINE_ROWS;
    unsigned mix = view->graphics ? MIX_A ^ MIX_B : MIX_A;
    if (view->reversed >> line & 1)
        mix ^= MIX_ON;
    row->row = index | ROW_SELECT | FIELD(ROW_MIX, view->on ? mix : MIX_OFF) |
               (glyph_row == LINE_ROWS - 1 ? ROW_UNDERLINE : 0);
    row->source = glyph_row | SOURCE_CELLS | B_STEP(-1);
    row->layer_a = cell_address(&fw->painter, line * ST7920_LINE_BYTES);
    row->layer_b = ST7920_GDRAM + (y + 1) * ST7920_LINE_BYTES - 1;
}

// The strip for one half of a word that is not a user's character.
static unsigned rom_strip(unsigned high, unsigned low, bool right) {
    if (high >= HANZI_FIRST_ROW)
        return (is_hanzi_code(high, low) ? hanzi_strip(high, low) : STRIP_BLANK) + right;
    unsigned code = right ? low : high;
    return code < HALF437_CODES ? STRIP_HALF437 + code : STRIP_BLANK;
}

// Step n puts DDRAM's byte n where the shift has moved it. Cells are listed from the right.
void st7920_cell(struct firmware *fw, unsigned step) {
    const struct st7920_view *view = &fw->st7920.painting;
    unsigned from_right = (2 * view->shift + ~step) % ST7920_LINE_BYTES;
    unsigned index = step - step % ST7920_LINE_BYTES + from_right;

    unsigned style = 0;
    if (step / 2 == view->cursor_at)
        style = (view->cursor ? UNDERLINE_STEADY : 0) |
                (view->blink ? STYLE(EFFECT_NONE, EFFECT_INVERT) : 0);
    unsigned high = hw_load(&fw->hw, ST7920_DDRAM + (step & ~1U)) & 0xff;
    unsigned low = hw_load(&fw->hw, ST7920_DDRAM + (step | 1)) & 0xff;
    if (high == 0 && low < 0x10)
        put_cell(fw, index, style | STYLE_IN_RAM, ST7920_STRIPS + ((low & 6) + step % 2) * 16);
    else
        put_far_cell(fw, index, style, rom_strip(high, low, step % 2));
    if (step == ST7920_RAM_BYTES - 1)
        cells_done(fw);
}
