// The APU0066 and HD44780U character LCD controllers. The bus port follows the DL bit by itself.
#include "firmware/chips/cell.h"

#define LINE_WORDS 40U
#define LINE_CLOCKS (5 * LINE_WORDS) // a row takes a clock for each dot
#define LINE2_ADDRESS 0x40U
#define CLOCKS_PER_BLINK_PHASE 102400U

// ---- The address counter

static unsigned ddram_word(const struct apu0066 *lcd, unsigned address) {
    if (lcd->view.two_lines && address >= LINE2_ADDRESS)
        address -= LINE2_ADDRESS - LINE_WORDS;
    return address < APU0066_DDRAM_WORDS ? address : address - APU0066_DDRAM_WORDS;
}

static unsigned address_of(const struct apu0066 *lcd, unsigned counter) {
    if (counter >= APU0066_CGRAM)
        return counter - APU0066_CGRAM;
    if (lcd->view.two_lines && counter >= LINE_WORDS)
        return counter + (LINE2_ADDRESS - LINE_WORDS);
    return counter;
}

static void set_ddram_address(struct firmware *fw, unsigned address) {
    aim_port(fw, WINDOW(APU0066_DDRAM, APU0066_DDRAM_WORDS), ddram_word(&fw->apu0066, address));
}

static void set_direction(struct firmware *fw, bool down) {
    hw_write(&fw->hw, REG_PORT_MODE,
             PORT_MODE_WRITE_STEPS | PORT_MODE_READ_STEPS | (down ? PORT_MODE_DOWN : 0));
}

// Ends every access: the status byte and the cursor follow the counter, and BF is held.
static void finish(struct firmware *fw, unsigned busy_us) {
    struct apu0066 *lcd = &fw->apu0066;
    lcd->counter = hw_read(&fw->hw, REG_PORT_ADDRESS);
    hw_write(&fw->hw, REG_STATUS, address_of(lcd, lcd->counter) | FIELD(STATUS_HOLD_US, busy_us));
    repaint_cells(&fw->painter);
}

// ---- Instructions

static void shift_display(struct apu0066_view *view, bool right) {
    unsigned shift = view->shift + (right ? APU0066_DDRAM_WORDS - 1 : 1);
    view->shift = shift < APU0066_DDRAM_WORDS ? shift : shift - APU0066_DDRAM_WORDS;
}

static void return_home(struct firmware *fw) {
    fw->apu0066.view.shift = 0;
    set_ddram_address(fw, 0);
}

static void entry_mode_set(struct firmware *fw, bool increment, bool shift) {
    fw->apu0066.decrement = !increment;
    fw->apu0066.shift_on_write = shift;
    set_direction(fw, !increment);
}

static void display_clear(struct firmware *fw) {
    fill_words(fw, APU0066_DDRAM, APU0066_DDRAM_WORDS, ' ');
    entry_mode_set(fw, true, fw->apu0066.shift_on_write);
    return_home(fw);
}

static void display_control(struct firmware *fw, bool on, bool cursor, bool blink) {
    struct apu0066_view *view = &fw->apu0066.view;
    view->on = on;
    view->cursor = cursor;
    view->blink = blink;
    repaint_all(&fw->painter);
}

static void move_cursor(struct firmware *fw, bool right) {
    set_direction(fw, !right);
    hw_write(&fw->hw, REG_PORT_STEP, 0);
    set_direction(fw, fw->apu0066.decrement);
}

static void function_set(struct firmware *fw, bool two_lines, bool tall) {
    struct apu0066 *lcd = &fw->apu0066;
    unsigned counter = hw_read(&fw->hw, REG_PORT_ADDRESS);
    unsigned address = address_of(lcd, counter);
    lcd->view.two_lines = two_lines;
    lcd->view.tall = tall && !two_lines;
    if (counter < APU0066_CGRAM)
        set_ddram_address(fw, address);
    hw_write(&fw->hw, REG_SUPPLY, FIELD(SUPPLY_BIAS_X2, two_lines ? 10 : 8));
    repaint_all(&fw->painter);
}

// The highest bit that is set names the instruction. Returns its execution time.
static unsigned instruction(struct firmware *fw, unsigned code) {
    struct apu0066 *lcd = &fw->apu0066;
    if (code & 0x80) {
        set_ddram_address(fw, code & 0x7f);
    } else if (code & 0x40) {
        aim_port(fw, WINDOW(APU0066_CGRAM, APU0066_CGRAM_WORDS), APU0066_CGRAM + (code & 0x3f));
    } else if (code & 0x20) {
        function_set(fw, code & 0x08, code & 0x04);
    } else if (code & 0x10) {
        if (code & 0x08)
            shift_display(&lcd->view, code & 0x04);
        else
            move_cursor(fw, code & 0x04);
    } else if (code & 0x08) {
        display_control(fw, code & 0x04, code & 0x02, code & 0x01);
    } else if (code & 0x04) {
        entry_mode_set(fw, code & 0x02, code & 0x01);
    } else if (code & 0x02) {
        return_home(fw);
        return lcd->clear_us;
    } else if (code & 0x01) {
        display_clear(fw);
        return lcd->clear_us;
    }
    return lcd->instruction_us;
}

static void write(struct firmware *fw, uint32_t entry) {
    struct apu0066 *lcd = &fw->apu0066;
    if (!(entry & QUEUE_DATA)) {
        finish(fw, instruction(fw, entry & QUEUE_BYTE));
        return;
    }
    hw_write(&fw->hw, REG_PORT_STORE, entry & QUEUE_BYTE);
    if (lcd->shift_on_write && lcd->counter < APU0066_CGRAM)
        shift_display(&lcd->view, lcd->decrement);
    finish(fw, lcd->data_us);
}

static void idle(struct firmware *fw) {
    if (hw_read(&fw->hw, REG_PORT_ADDRESS) != fw->apu0066.counter)
        finish(fw, fw->apu0066.data_us);
}

static void power_on(struct firmware *fw) {
    // Each datasheet's execution times are for its usual fosc, and scale with it. The power-on time
    // does not. The HD44780's BF does not cover tADD, the last step of a data access.
    struct apu0066 *lcd = &fw->apu0066;
    bool hd44780 = fw->settings.chip == CHIP_HD44780;
    lcd->instruction_us = (hd44780 ? 37 * 270000 : 40 * 250000) / fw->settings.fosc_hz;
    lcd->data_us = (hd44780 ? 37 * 270000 : 46 * 250000) / fw->settings.fosc_hz;
    lcd->clear_us = (hd44780 ? 1520 * 270000 : 1640 * 250000) / fw->settings.fosc_hz;
    lcd->view.rom = fw->settings.straps & APU0066_ROM_A02 ? STRIP_A02 : STRIP_LCD;
    lcd->line_cycles = cycles_in(fw, LINE_CLOCKS);
}

// The chip has no reset pin, so a reset stands for a power cycle.
static void reset(struct firmware *fw) {
    bool preset = fw->settings.straps & STRAP_PRESET;
    fill_words(fw, APU0066_CGRAM, APU0066_CGRAM_WORDS, 0);
    fw->apu0066.shift_on_write = false;
    display_clear(fw);
    function_set(fw, preset, false);
    display_control(fw, preset, false, false);
    set_running(fw, true);
    finish(fw, 10000);
}

// ---- The picture

static unsigned line_words(const struct apu0066_view *view) {
    return view->two_lines ? LINE_WORDS : APU0066_DDRAM_WORDS;
}

static unsigned begin(struct firmware *fw) {
    struct apu0066 *lcd = &fw->apu0066;
    struct apu0066_view *view = &lcd->painting;
    *view = lcd->view;
    // There is one counter, so a CGRAM address puts the cursor at the same DDRAM address.
    view->cursor_at = ddram_word(lcd, address_of(lcd, lcd->counter));
    if (view->shift >= line_words(view))
        view->shift -= LINE_WORDS;
    return view->two_lines ? 16 : view->tall ? 11 : 8;
}

// About 844 ns, at any system clock. CLK1 is high for one pause, which must be 800 ns or more, and
// 1,000 or less since M changes as it rises. A dot takes three, which must be 2.5 us or more for
// the drivers, and less than a period of the fastest oscillator, 2.86 us.
static unsigned driver_pause(const struct firmware *fw) {
    return fw->settings.straps & APU0066_SLOW_DRIVERS ? fw->clock_mhz * 27 / 32 : 0;
}

static void header(struct firmware *fw, struct header *header) {
    const struct apu0066_view *view = &fw->apu0066.painting;
    unsigned cells = line_words(view);
    header->period = fw->apu0066.line_cycles << !view->two_lines;
    header->glass = GLASS_ENABLE;
    header->shape = FIELD(SHAPE_DOTS, 5 * cells) | FIELD(SHAPE_WIDTH, 5 - 1);
    header->cells = cells | FIELD(CELLS_PAUSE, driver_pause(fw));
    header->blink = (CLOCKS_PER_BLINK_PHASE / LINE_CLOCKS >> !view->two_lines) - 1;
}

static void row(struct firmware *fw, unsigned index, struct row *row) {
    const struct apu0066_view *view = &fw->apu0066.painting;
    bool line2 = view->two_lines && index >= 8;
    unsigned glyph_row = line2 ? index - 8 : index;
    row->row = index | ROW_SELECT | ROW_BLINK_B | FIELD(ROW_MIX, view->on ? MIX_A : MIX_OFF) |
               (glyph_row == (view->tall ? 10 : 7) ? ROW_UNDERLINE : 0);
    row->source = glyph_row | SOURCE_CELLS;
    row->layer_a = cell_address(&fw->painter, line2 ? LINE_WORDS : 0);
}

// Puts DDRAM words where the shift has moved them. Cells are listed from the right.
static void cell(struct firmware *fw, unsigned step) {
    const struct apu0066_view view = fw->apu0066.painting;
    unsigned first = step * CELLS_IN_STEP(LINE_WORDS);
    unsigned words = line_words(&view);
    unsigned line = first < words ? 0 : words;
    unsigned from_right = words - 1 - (first - line) + view.shift;
    if (from_right >= words)
        from_right -= words;

    unsigned rightmost = cell_address(&fw->painter, line);
    unsigned at = rightmost + from_right * CELL_WORDS;
    for (unsigned word = first; word < first + CELLS_IN_STEP(LINE_WORDS); word++) {
        unsigned style = 0;
        if (word == view.cursor_at)
            style = (view.cursor ? UNDERLINE_STEADY : 0) |
                    (view.blink ? STYLE(EFFECT_NONE, EFFECT_LIT) : 0);
        unsigned code = hw_load(&fw->hw, APU0066_DDRAM + word) & 0xff;
        if (code < 0x10)
            store_cell(fw, at, style | STYLE_IN_RAM,
                       APU0066_CGRAM + 8 * (code & (view.tall ? 6 : 7)));
        else
            store_cell(fw, at, style, view.rom + code);
        at = (at == rightmost ? at + words * CELL_WORDS : at) - CELL_WORDS;
    }
    if (first + CELLS_IN_STEP(LINE_WORDS) == APU0066_DDRAM_WORDS)
        cells_done(fw);
}

const struct chip apu0066_chip = {
    .power_on = power_on,
    .reset = reset,
    .write = write,
    .idle = idle,
    .begin = begin,
    .header = header,
    .row = row,
    .cell = cell,
    .test_screen = apu0066_test_screen,
};
