// The ST7920's state, and where its RAMs lie in display RAM.
#ifndef FIRMWARE_CHIPS_ST7920_STATE_H
#define FIRMWARE_CHIPS_ST7920_STATE_H

#include <stdbool.h>
#include <stdint.h>

// Each of the chip's 16-bit words takes two here, high byte first. So the data port's counter is
// twice AC, plus one between a word's two bytes. It wraps in a *window*: a row of GDRAM, all of
// DDRAM, or all of CGRAM. Each window starts at a multiple of its size.
#define ST7920_LINE_BYTES 32U // of a row of GDRAM, or a line of DDRAM
#define ST7920_RAM_BYTES 128U // of DDRAM, or CGRAM
#define ST7920_GDRAM 0x000U
#define ST7920_DDRAM 0x800U
#define ST7920_CGRAM 0x880U
#define ST7920_STRIPS 0x900U   // CGRAM again, as the scan engine reads it
#define ST7920_BACKWARD 0x980U // the window again, while AC counts down
#define ST7920_RAM_END 0xa00U

#define ST7920_NO_CURSOR 0xffU

enum { ST7920_PRESET_GRAPHICS = 1 << 1 }; // a strap: STRAP_PRESET's driver was drawing in GDRAM

// The registers that decide the picture.
struct st7920_view {
    bool on, cursor, blink, graphics;
    uint8_t shift;     // words to the left, modulo 16
    uint8_t scroll;    // rows upward, modulo 64
    uint8_t reversed;  // a bit for each line
    uint8_t cursor_at; // DDRAM address, or ST7920_NO_CURSOR
};

struct st7920 {
    struct st7920_view view, painting;
    bool extended, scroll_selected; // RE, SR
    bool decrement, shift_on_write, standby;
    bool awaiting_x;  // the last access was GDRAM's Y
    bool drawing;     // AC counts up in GDRAM, in the extended set and not in standby
    uint8_t left_x;   // GDRAM's X, when AC went to another RAM
    uint16_t window;  // its first word
    uint16_t counter; // the data port's, as last seen
    uint32_t usual_hold, clear_hold; // STATUS_HOLD_US, in place
    uint32_t row_cycles;
};

struct firmware;
struct header;
struct row;

unsigned st7920_begin(struct firmware *fw);
void st7920_header(struct firmware *fw, struct header *header);
void st7920_row(struct firmware *fw, unsigned index, struct row *row);
void st7920_cell(struct firmware *fw, unsigned step);
void st7920_test_screen(struct firmware *fw);

#endif
