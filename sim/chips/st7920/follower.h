// What the ST7920's follower keeps, for follower.c and picture.c.
#ifndef SIM_CHIPS_ST7920_FOLLOWER_H
#define SIM_CHIPS_ST7920_FOLLOWER_H

#include "sim/model/check/follower.h"

enum ram { DDRAM, CGRAM, GDRAM };
enum { LINE_WORDS = 16, RAM_WORDS = 64, GDRAM_ROWS = 64, USER_CODES = 0x10, FIRST_WIDE = 0xa100 };

struct st7920_state {
    struct moment last_write, y_sent;
    struct read_run reads;
    uint64_t busy_since_ns;
    uint64_t cgram_written[SET_WORDS(RAM_WORDS)];
    uint64_t gdram_written[SET_WORDS(GDRAM_ROWS * LINE_WORDS)];
    uint16_t ddram[RAM_WORDS];
    uint8_t ram;     // enum ram: the one that AC is in
    uint8_t address; // AC
    uint8_t x, y;    // GDRAM's; X is AC while that is there
    uint8_t shift, scroll;
    bool low_byte;      // comes next
    bool after_address; // the last access was an instruction from 80h up
    bool awaiting_x, four_bits, extended, graphics, scroll_selected;
    bool display_on, standby, decrement, entry_shift;
};

static inline struct st7920_state *state(struct checker *checker) {
    return (void *)checker->chip;
}

void st7920_judge_picture(struct checker *checker);
const char *st7920_why_dark(struct checker *checker);
const char *st7920_why_empty(struct checker *checker);

#endif
