// The ST7920's two instruction sets. The bus port follows the DL bit and the serial bus's start
// bytes by itself, so all three buses look alike here.
#include "firmware/firmware.h"

#define STEPS (PORT_MODE_WRITE_STEPS | PORT_MODE_READ_STEPS)
#define ROW_CLOCKS 300U

// ---- The address counter. A place is a byte's, counted from the start of the window.

static inline bool in_gdram(const struct st7920 *lcd) {
    return lcd->window < ST7920_DDRAM;
}

static inline unsigned window_bytes(const struct st7920 *lcd) {
    return in_gdram(lcd) ? ST7920_LINE_BYTES : ST7920_RAM_BYTES;
}

static inline unsigned place_of(const struct st7920 *lcd, unsigned counter) {
    return (counter & (window_bytes(lcd) - 1)) ^ lcd->decrement;
}

static inline unsigned place_now(struct firmware *fw) {
    return place_of(&fw->st7920, hw_read(&fw->hw, REG_PORT_ADDRESS));
}

// While AC counts down, a word's high byte still comes first. Reads never reach firmware, so the
// port then runs down a copy of the window in which each word's bytes have changed places.
OUT_OF_LINE static void copy_window(struct firmware *fw) {
    unsigned from = fw->st7920.window, end = ST7920_BACKWARD + window_bytes(&fw->st7920);
    for (unsigned to = ST7920_BACKWARD; to < end; to += 2, from += 2) {
        hw_store(&fw->hw, to + 1, hw_load(&fw->hw, from));
        hw_store(&fw->hw, to, hw_load(&fw->hw, from + 1));
    }
}

static void move_to(struct firmware *fw, unsigned place) {
    const struct st7920 *lcd = &fw->st7920;
    unsigned first = lcd->decrement ? ST7920_BACKWARD : lcd->window;
    aim_port(fw, WINDOW(first, window_bytes(lcd)), first + (place ^ lcd->decrement));
}

static void set_address(struct firmware *fw, unsigned window, unsigned address) {
    struct st7920 *lcd = &fw->st7920;
    if (window != lcd->window) {
        if (in_gdram(lcd))
            lcd->left_x = place_now(fw) / 2;
        lcd->window = window;
        if (lcd->decrement)
            copy_window(fw);
    }
    move_to(fw, 2 * address);
}

static void set_direction(struct firmware *fw, bool decrement) {
    unsigned place = place_now(fw);
    if (decrement && !fw->st7920.decrement)
        copy_window(fw);
    fw->st7920.decrement = decrement;
    hw_write(&fw->hw, REG_PORT_MODE, decrement ? STEPS | PORT_MODE_DOWN : STEPS);
    move_to(fw, place);
}

// The status byte and the cursor follow the counter, and BF is held.
static inline void follow_counter(struct firmware *fw, uint32_t hold) {
    struct st7920 *lcd = &fw->st7920;
    lcd->counter = hw_read(&fw->hw, REG_PORT_ADDRESS);
    unsigned address = place_of(lcd, lcd->counter) / 2;
    hw_write(&fw->hw, REG_STATUS, address | hold);
    unsigned cursor_at = lcd->window == ST7920_DDRAM ? address : ST7920_NO_CURSOR;
    if (cursor_at != lcd->view.cursor_at && (lcd->view.cursor || lcd->view.blink))
        repaint_cells(&fw->painter);
    lcd->view.cursor_at = cursor_at;
}

// Ends every write. The scan engine reads GDRAM as it lies, so its bytes can pass the core by.
static void finish(struct firmware *fw, uint32_t hold) {
    struct st7920 *lcd = &fw->st7920;
    bool plain = in_gdram(lcd) && !lcd->decrement;
    lcd->drawing = plain && lcd->extended && !lcd->standby;
    follow_counter(fw, hold);
    if (plain && !lcd->awaiting_x)
        hw_write(&fw->hw, REG_PORT_STREAM, 0);
}

// ---- Instructions. The highest bit that is set names each.

static void set_shift(struct firmware *fw, unsigned words) {
    fw->st7920.view.shift = words % 16;
    repaint_cells(&fw->painter);
}

static void shift_display(struct firmware *fw, bool right) {
    set_shift(fw, fw->st7920.view.shift + (right ? 15 : 1));
}

static void home(struct firmware *fw) {
    set_shift(fw, 0);
    set_address(fw, ST7920_DDRAM, 0);
}

static void clear(struct firmware *fw) {
    fill_words(fw, ST7920_DDRAM, ST7920_RAM_BYTES, ' ');
    set_direction(fw, false);
    home(fw);
}

static void display_control(struct firmware *fw, unsigned code) {
    struct st7920_view *view = &fw->st7920.view;
    view->on = code & 0x04;
    view->cursor = code & 0x02;
    view->blink = code & 0x01;
    repaint_all(&fw->painter);
}

// G can change only in the extended set, so graphics stay on show in the basic one.
static void function_set(struct firmware *fw, bool extended, bool graphics) {
    struct st7920 *lcd = &fw->st7920;
    lcd->extended = extended;
    if (extended && graphics != lcd->view.graphics) {
        lcd->view.graphics = graphics;
        repaint_all(&fw->painter);
    }
}

// 08h to 3Fh.
static void shared_instruction(struct firmware *fw, unsigned code) {
    if (code & 0x20)
        function_set(fw, code & 0x04, code & 0x02);
    else if (!(code & 0x10))
        display_control(fw, code);
    else if (code & 0x08)
        shift_display(fw, code & 0x04);
    else // Cursor left or right
        move_to(fw, (place_now(fw) + (code & 0x04 ? 2 : -2U)) & (window_bytes(&fw->st7920) - 2));
}

static void basic_instruction(struct firmware *fw, unsigned code) {
    struct st7920 *lcd = &fw->st7920;
    if (code & 0x80) {
        set_address(fw, ST7920_DDRAM, code & 0x3f);
    } else if (code & 0x40) {
        if (!lcd->scroll_selected)
            set_address(fw, ST7920_CGRAM, code & 0x3f);
    } else if (code & 0x04) { // Entry mode
        lcd->shift_on_write = code & 0x01;
        set_direction(fw, !(code & 0x02));
    } else if (code & 0x02) {
        home(fw);
    } else if (code & 0x01) {
        clear(fw);
    }
}

static inline unsigned gdram_row(unsigned code) {
    return ST7920_GDRAM + (code & 0x3f) * ST7920_LINE_BYTES;
}

static void gdram_address(struct firmware *fw, unsigned code, bool is_x) {
    struct st7920 *lcd = &fw->st7920;
    if (is_x)
        move_to(fw, 2 * (code & 0x0f));
    else
        set_address(fw, gdram_row(code), in_gdram(lcd) ? place_now(fw) / 2 : lcd->left_x);
    lcd->awaiting_x = !is_x;
}

static void set_standby(struct firmware *fw, bool standby) {
    fw->st7920.standby = standby;
    set_running(fw, !standby);
}

static void extended_instruction(struct firmware *fw, unsigned code, bool awaiting_x) {
    struct st7920 *lcd = &fw->st7920;
    if (code & 0x80) {
        gdram_address(fw, code, awaiting_x);
    } else if (code & 0x40) {
        if (lcd->scroll_selected) {
            lcd->view.scroll = code & 0x3f;
            repaint_all(&fw->painter);
        }
    } else if (code & 0x04) {
        lcd->view.reversed ^= 1U << (code & 0x03);
        repaint_all(&fw->painter);
    } else if (code & 0x02) {
        lcd->scroll_selected = code & 0x01;
    } else if (code & 0x01) {
        set_standby(fw, true);
    }
}

OUT_OF_LINE static void instruction(struct firmware *fw, unsigned code) {
    struct st7920 *lcd = &fw->st7920;
    bool awaiting_x = lcd->awaiting_x;
    lcd->awaiting_x = false;
    if (lcd->standby)
        set_standby(fw, false);
    if (code >= 0x08 && code < 0x40)
        shared_instruction(fw, code);
    else if (lcd->extended)
        extended_instruction(fw, code, awaiting_x);
    else
        basic_instruction(fw, code);
    finish(fw, code == 0x01 && !lcd->extended ? lcd->clear_hold : lcd->usual_hold);
}

// ---- Data

// A glyph's 16 rows of two bytes become a left strip and a right one.
static unsigned strip_word(unsigned place) {
    return ST7920_STRIPS + (place & 0x60) + (place & 1) * 16 + place / 2 % 16;
}

OUT_OF_LINE static void data(struct firmware *fw, unsigned byte) {
    struct st7920 *lcd = &fw->st7920;
    unsigned place = place_now(fw);
    hw_write(&fw->hw, REG_PORT_STORE, byte);
    if (lcd->decrement)
        hw_store(&fw->hw, lcd->window + place, byte);
    if (lcd->window == ST7920_CGRAM) {
        hw_store(&fw->hw, strip_word(place), byte);
    } else if (lcd->window == ST7920_DDRAM) {
        repaint_cells(&fw->painter);
        if (lcd->shift_on_write && place % 2)
            shift_display(fw, lcd->decrement);
    }
    lcd->awaiting_x = false;
    finish(fw, lcd->usual_hold);
}

// ---- Short cuts while `drawing`. Graphics drivers never wait, and send an address and often a
// Function set with every 16 bytes. These do what the code above would, in a quarter of the time.

static inline void follow_x(struct firmware *fw, unsigned counter) {
    fw->st7920.counter = counter;
    hw_write(&fw->hw, REG_STATUS, counter / 2 % 16 | fw->st7920.usual_hold);
}

static inline void next_gdram_address(struct firmware *fw, unsigned code) {
    struct st7920 *lcd = &fw->st7920;
    bool is_x = lcd->awaiting_x;
    unsigned window = lcd->window, place = 2 * code;
    if (!is_x) {
        place = hw_read(&fw->hw, REG_PORT_ADDRESS);
        lcd->window = window = gdram_row(code);
        hw_write(&fw->hw, REG_PORT_WINDOW, WINDOW(window, ST7920_LINE_BYTES));
    }
    unsigned counter = window + (place & (ST7920_LINE_BYTES - 2));
    hw_write(&fw->hw, REG_PORT_ADDRESS, counter);
    if (is_x)
        hw_write(&fw->hw, REG_PORT_STREAM, 0);
    lcd->awaiting_x = !is_x;
    follow_x(fw, counter);
}

static inline bool repeats_function_set(const struct st7920 *lcd, unsigned code) {
    return (code & 0xe6) == (lcd->view.graphics ? 0x26 : 0x24) && !lcd->awaiting_x;
}

static void write(struct firmware *fw, uint32_t entry) {
    const struct st7920 *lcd = &fw->st7920;
    if (entry & QUEUE_DATA)
        data(fw, entry & QUEUE_BYTE);
    else if (lcd->drawing && (entry & 0x80))
        next_gdram_address(fw, entry);
    else if (lcd->drawing && repeats_function_set(lcd, entry))
        hw_write(&fw->hw, REG_PORT_STREAM, 0);
    else
        instruction(fw, entry & QUEUE_BYTE);
}

// Reads and streamed bytes move the counter.
static void idle(struct firmware *fw) {
    struct st7920 *lcd = &fw->st7920;
    unsigned counter = hw_read(&fw->hw, REG_PORT_ADDRESS);
    if (counter == lcd->counter)
        return;
    lcd->awaiting_x = false;
    if (lcd->drawing)
        follow_x(fw, counter);
    else
        follow_counter(fw, lcd->usual_hold);
}

// ---- Starting

// The execution times are for 540 kHz, and scale with the oscillator.
static void power_on(struct firmware *fw) {
    struct st7920 *lcd = &fw->st7920;
    fill_words(fw, 0, ST7920_RAM_END, 0);
    lcd->usual_hold = FIELD(STATUS_HOLD_US, 72 * 540000 / fw->settings.fosc_hz);
    lcd->clear_hold = FIELD(STATUS_HOLD_US, 1600 * 540000 / fw->settings.fosc_hz);
    lcd->row_cycles = cycles_in(fw, ROW_CLOCKS);
}

static void reset(struct firmware *fw) {
    struct st7920 *lcd = &fw->st7920;
    lcd->view = (struct st7920_view){0};
    lcd->extended = lcd->scroll_selected = lcd->shift_on_write = lcd->awaiting_x = false;
    clear(fw);
    lcd->left_x = 0;
    finish(fw, 0);
    hw_write(&fw->hw, REG_SUPPLY, FIELD(SUPPLY_BIAS_X2, 10));
    set_standby(fw, false);
    repaint_all(&fw->painter);
}

// The rest of a row whose address was missed goes to one that is not on show.
static void set_up(struct firmware *fw) {
    display_control(fw, 0x0c);
    if (fw->settings.straps & ST7920_PRESET_GRAPHICS) {
        function_set(fw, true, true);
        set_address(fw, gdram_row(63), 0);
        finish(fw, 0);
    }
}

const struct chip st7920_chip = {
    .power_on = power_on,
    .reset = reset,
    .set_up = set_up,
    .write = write,
    .idle = idle,
    .begin = st7920_begin,
    .header = st7920_header,
    .row = st7920_row,
    .cell = st7920_cell,
    .test_screen = st7920_test_screen,
};
