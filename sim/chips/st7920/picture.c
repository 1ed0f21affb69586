// Judges what an ST7920 has on show.
#include "sim/chips/st7920/follower.h"
#include "sim/model/wiring.h"

enum { SHOWN_ROWS = 32, LINE_ROWS = 16, SPACES = 0x2020 };

// Of each row of the matrix, from the left.
static unsigned words_on_panel(const struct checker *checker) {
    struct wiring wiring;
    wire_panel(&wiring, checker->setup, 0);
    return wiring.block_count * wiring.blocks[0].segments / 16;
}

static unsigned held_row(const struct st7920_state *chip, unsigned row) {
    return (row + chip->scroll) % GDRAM_ROWS;
}

static unsigned code_at(const struct st7920_state *chip, unsigned row, unsigned column) {
    return chip
        ->ddram[held_row(chip, row) / LINE_ROWS * LINE_WORDS + (column + chip->shift) % LINE_WORDS];
}

static void judge_graphics(struct checker *checker, unsigned words) {
    const struct st7920_state *chip = state(checker);
    for (unsigned row = 0; row < SHOWN_ROWS; row++) {
        unsigned address = held_row(chip, row) * LINE_WORDS;
        if (find_unwritten(chip->gdram_written, &address, words)) {
            NOTE_AT(checker, chip->last_write, RULE_UNWRITTEN_RAM,
                    "graphics are on, but GDRAM at Y %u, X %u was never written, and Clear leaves "
                    "it alone; write all that is on show first",
                    address / LINE_WORDS, address % LINE_WORDS);
            return;
        }
    }
}

static void judge_user_characters(struct checker *checker, unsigned words) {
    const struct st7920_state *chip = state(checker);
    for (unsigned cell = 0; cell < SHOWN_ROWS * words; cell++) {
        unsigned code = code_at(chip, cell / words, cell % words);
        unsigned first = (code >> 1 & 3) * LINE_ROWS, address = first;
        if (code < USER_CODES && find_unwritten(chip->cgram_written, &address, LINE_ROWS)) {
            NOTE_AT(checker, chip->last_write, RULE_UNWRITTEN_RAM,
                    "user character %04Xh is on show, but CGRAM %02Xh was never written; "
                    "write %02Xh-%02Xh first",
                    code, address, first, first + LINE_ROWS - 1);
            return;
        }
    }
}

void st7920_judge_picture(struct checker *checker) {
    if (st7920_why_dark(checker))
        return;
    if (state(checker)->graphics && knows(checker, UNKNOWN_RAM))
        judge_graphics(checker, words_on_panel(checker));
    judge_user_characters(checker, words_on_panel(checker));
}

const char *st7920_why_dark(struct checker *checker) {
    if (state(checker)->standby)
        return "01h in the extended set began standby, and any instruction ends it";
    return state(checker)->display_on ? NULL : "the display is off, and 0Ch turns it on";
}

const char *st7920_why_empty(struct checker *checker) {
    const struct st7920_state *chip = state(checker);
    unsigned words = words_on_panel(checker);
    for (unsigned cell = 0; cell < SHOWN_ROWS * words; cell++)
        if (code_at(chip, cell / words, cell % words) != SPACES)
            return "the characters on show have no dots";
    for (unsigned at = 0; at < RAM_WORDS; at++)
        if (chip->ddram[at] != SPACES)
            return "the text lies off the panel; a 128x64 one's rows start at 80h, 90h, 88h and "
                   "98h";
    if (chip->graphics)
        return "DDRAM holds only spaces, and GDRAM has no dot on show; its Y is 0-31 on any panel";
    return chip->ram == GDRAM   ? "data went to GDRAM, but graphics are off, and 36h turns them on"
           : chip->ram == CGRAM ? "DDRAM holds only spaces, and data goes to CGRAM until a DDRAM "
                                  "address such as 80h is set"
                                : "DDRAM holds only spaces";
}
