// Follows the ST7920: times, its two instruction sets, and the address counter.
#include "sim/chips/st7920/follower.h"

#include <string.h>

#include "firmware/chips/st7920/state.h"

// Execution times are for 540 kHz.
enum { USUAL_NS = 72000, CLEAR_NS = 1600000, POWER_ON_NS = 40000000 };
enum { BUSY_FLAG = 0x80 };
enum { BUSY_FLAG_LEAD_NS = 2000 }; // the device counts BF in whole microseconds, and may end early

#define SAVED struct st7920_state
SAVED_TABLE(st7920_state_saved, MOMENT(last_write), MOMENT(y_sent), MOMENT(reads.dummy),
            ALL(reads.reads), ALL(busy_since_ns), ALL(cgram_written), ALL(gdram_written),
            ALL(ddram), UP_TO(ram, GDRAM), UP_TO(address, RAM_WORDS - 1), UP_TO(x, LINE_WORDS - 1),
            UP_TO(y, GDRAM_ROWS - 1), ALL(shift), ALL(scroll), ALL(low_byte), ALL(awaiting_x),
            ALL(four_bits), ALL(extended), ALL(graphics), ALL(scroll_selected), ALL(display_on),
            ALL(standby), ALL(decrement), ALL(entry_shift), ALL(after_address));

static bool is_serial(const struct checker *checker) {
    return setup_bus(checker->setup)->config & BUS_SERIAL;
}

static void set_width(struct checker *checker, bool four_bits) {
    state(checker)->four_bits = four_bits && !is_serial(checker);
    checker->timing.ignored_data = state(checker)->four_bits ? 0x0f : 0x00;
}

static void clear_ddram(struct st7920_state *chip) {
    memset(chip->ddram, ' ', sizeof chip->ddram);
}

// CGRAM and GDRAM are kept. The wait at the start runs from power-on, whatever the pin does.
static void reset(struct checker *checker) {
    struct st7920_state *chip = state(checker), before = *chip;
    *chip = (struct st7920_state){0};
    memcpy(chip->cgram_written, before.cgram_written, sizeof before.cgram_written);
    memcpy(chip->gdram_written, before.gdram_written, sizeof before.gdram_written);
    clear_ddram(chip);
    set_width(checker, setup_starts_narrow(checker->setup));
    if (checker->cold && !checker->setup->preset)
        checker->busy_until_ns = POWER_ON_NS;
}

static void set_up(struct checker *checker) {
    struct st7920_state *chip = state(checker);
    chip->display_on = true;
    if (setup_settings(checker->setup).straps & ST7920_PRESET_GRAPHICS) {
        chip->extended = chip->graphics = true;
        chip->ram = GDRAM;
        chip->y = GDRAM_ROWS - 1;
    }
}

// ---- The address counter

static void set_address(struct checker *checker, enum ram ram, unsigned address) {
    struct st7920_state *chip = state(checker);
    checker->unaddressed = false;
    learn(checker, UNKNOWN_ADDRESS);
    chip->ram = ram;
    chip->address = address % (ram == GDRAM ? LINE_WORDS : RAM_WORDS);
    chip->x = ram == GDRAM ? chip->address : chip->x;
    chip->low_byte = false;
}

static void step_address(struct st7920_state *chip, bool down) {
    unsigned words = chip->ram == GDRAM ? LINE_WORDS : RAM_WORDS;
    chip->address = (chip->address + (down ? words - 1 : 1)) % words;
    chip->x = chip->ram == GDRAM ? chip->address : chip->x;
    chip->low_byte = false;
}

static void shift_display(struct st7920_state *chip, bool right) {
    chip->shift = (chip->shift + (right ? LINE_WORDS - 1 : 1)) % LINE_WORDS;
}

static void check_lone_y(struct checker *checker) {
    if (state(checker)->awaiting_x)
        REPORT_AT(checker, state(checker)->y_sent, RULE_MISSING_PARAMETER,
                  "a GDRAM address had only its Y; send 80h + Y and then 80h + X");
}

// ---- Instructions

// Four wires into a chip that is eight bits wide leave RE and G to the pull-ups, for which the
// host is not blamed.
static void function_set(struct checker *checker, uint8_t byte) {
    struct st7920_state *chip = state(checker);
    bool four_bits = !(byte & 0x10), extended = byte & 0x04;
    bool whole = chip->four_bits || setup_bus(checker->setup)->wired != 0xf0;
    bool graphics = extended && whole ? byte & 0x02 : chip->graphics;
    unsigned changes = (!is_serial(checker) && four_bits != chip->four_bits) +
                       (extended != chip->extended) + (graphics != chip->graphics);
    if (changes > 1 && whole && knows(checker, UNKNOWN_MODE))
        NOTE(checker, RULE_REGISTER_ORDER,
             "Function set %02Xh changes more than one of DL, RE and G; change one at a time, as "
             "in 30h 34h 36h",
             byte);
    set_width(checker, four_bits);
    chip->extended = extended;
    chip->graphics = graphics;
    learn(checker, UNKNOWN_MODE);
    SAY(checker, "Function set: %u bits, %s", four_bits ? 4 : 8,
        !extended     ? "basic set"
        : byte & 0x02 ? "extended set, graphics on"
                      : "extended set, graphics off");
}

// 08h to 1Fh.
static void follow_display_command(struct checker *checker, uint8_t byte) {
    struct st7920_state *chip = state(checker);
    if (chip->extended)
        NOTE(checker, RULE_UNDEFINED_COMMAND,
             "%02Xh is not in the extended set, and is taken as in the basic one; clear RE first",
             byte);
    if (byte >= 0x18) {
        SAY(checker, "Shift display %s", byte & 0x04 ? "right" : "left");
        shift_display(chip, byte & 0x04);
    } else if (byte >= 0x10) {
        SAY(checker, "Move cursor %s", byte & 0x04 ? "right" : "left");
        step_address(chip, !(byte & 0x04));
    } else {
        SAY(checker, "Display %s, cursor %s, blink %s", on_off(byte & 4), on_off(byte & 2),
            on_off(byte & 1));
        chip->display_on = byte & 0x04;
    }
}

static void follow_basic(struct checker *checker, uint8_t byte) {
    struct st7920_state *chip = state(checker);
    if (byte & 0x80) {
        SAY(checker, "Set DDRAM address %02Xh", byte & 0x3f);
        set_address(checker, DDRAM, byte);
        if (byte & 0x40)
            NOTE(checker, RULE_BAD_ADDRESS,
                 "DDRAM address %02Xh does not exist; the lines start at 80h, 90h, A0h and B0h",
                 byte & 0x7f);
    } else if (byte & 0x40) {
        SAY(checker, "Set CGRAM address %02Xh", byte & 0x3f);
        if (!chip->scroll_selected)
            set_address(checker, CGRAM, byte);
        else
            REPORT(checker, RULE_REGISTER_ORDER,
                   "a CGRAM address is ignored while SR is 1; send 02h in the extended set first");
    } else if (byte & 0x04) {
        SAY(checker, "Entry mode: %s, shift %s", byte & 2 ? "increment" : "decrement",
            on_off(byte & 1));
        chip->decrement = !(byte & 0x02);
        chip->entry_shift = byte & 0x01;
    } else {
        SAY(checker, "%s", byte == 0x01 ? "Display clear" : "Return home");
        if (byte == 0x01) {
            clear_ddram(chip);
            chip->decrement = false;
        }
        set_address(checker, DDRAM, 0);
        chip->shift = 0;
    }
}

static void follow_gdram_address(struct checker *checker, uint8_t byte) {
    struct st7920_state *chip = state(checker);
    unsigned value = byte & 0x7f, limit = chip->awaiting_x ? LINE_WORDS : GDRAM_ROWS;
    char axis = chip->awaiting_x ? 'X' : 'Y';
    SAY(checker, "Set GDRAM %c %u", axis, value % limit);
    if (value >= limit)
        NOTE(checker, RULE_BAD_ADDRESS, "GDRAM has no %c %u; send Y, 0-63, and then X, 0-15", axis,
             value);
    set_address(checker, GDRAM, chip->awaiting_x ? value : chip->x);
    if (!chip->awaiting_x) {
        chip->y = value % GDRAM_ROWS;
        chip->y_sent = checker->now;
    }
    chip->awaiting_x = !chip->awaiting_x;
}

static void follow_extended(struct checker *checker, uint8_t byte) {
    struct st7920_state *chip = state(checker);
    if (byte & 0x80) {
        follow_gdram_address(checker, byte);
    } else if (byte & 0x40) {
        SAY(checker, "Scroll by %u rows", byte & 0x3f);
        if (chip->scroll_selected)
            chip->scroll = byte & 0x3f;
        else if ((byte & 0x3f) != chip->scroll)
            REPORT(checker, RULE_REGISTER_ORDER,
                   "a scroll address is ignored while SR is 0; send 03h in the extended set first");
    } else if (byte & 0x04) {
        SAY(checker, "Toggle reverse of line %u", byte & 3);
    } else if (byte & 0x02) {
        SAY(checker, "Select %s addresses", byte & 1 ? "scroll" : "CGRAM");
        chip->scroll_selected = byte & 0x01;
    } else {
        SAY(checker, "Standby");
        chip->standby = true;
    }
}

static void follow_command(struct checker *checker, uint8_t byte) {
    struct st7920_state *chip = state(checker);
    chip->standby = false;
    if (!byte)
        REPORT(checker, RULE_UNDEFINED_COMMAND, "00h is no instruction; they start at 01h");
    else if ((byte & 0xe0) == 0x20)
        function_set(checker, byte);
    else if (byte >= 0x08 && byte < 0x20)
        follow_display_command(checker, byte);
    else if (chip->extended)
        follow_extended(checker, byte);
    else
        follow_basic(checker, byte);
}

// ---- Data

// A word's second byte says what both are.
static void check_code(struct checker *checker, unsigned code) {
    unsigned high = code >> 8, low = code & 0xff;
    if (code >= FIRST_WIDE) {
        if (!charset_to_unicode(CHARSET_GB2312, code))
            note_no_glyph(checker, "wide", 4, code);
    } else if (low >= FIRST_WIDE >> 8) {
        NOTE(checker, RULE_BROKEN_PAIR,
             "%02Xh is a word's second byte, and a wide character cannot straddle two words; "
             "send a space before it",
             low);
    } else if ((high | low) & 0x80) {
        note_no_glyph(checker, "half-width", 2, high & 0x80 ? high : low);
    }
}

static void write_ddram(struct checker *checker, uint8_t byte) {
    struct st7920_state *chip = state(checker);
    uint16_t *code = &chip->ddram[chip->address];
    *code = chip->low_byte ? (*code & 0xff00) | byte : byte << 8 | (*code & 0xff);
    if (!chip->low_byte)
        return;
    assume(checker, UNKNOWN_ADDRESS, "the data is text");
    check_code(checker, *code);
    if (chip->entry_shift)
        shift_display(chip, chip->decrement);
}

static uint32_t character_of(const struct st7920_state *chip, uint8_t byte) {
    unsigned code = (chip->ddram[chip->address] & 0xff00) | byte;
    if (chip->low_byte && code >= FIRST_WIDE)
        return charset_to_unicode(CHARSET_GB2312, code);
    return chip->low_byte && code < USER_CODES ? 0 : charset_to_unicode(CHARSET_CP437, byte);
}

static void name_data(struct checker *checker, const comseg_transfer *transfer) {
    const struct st7920_state *chip = state(checker);
    const char *half = chip->low_byte ? "low" : "high";
    if (chip->ram == GDRAM)
        SAY(checker, "%s %02Xh at GDRAM Y %u, X %u, %s byte", verb(transfer), transfer->byte,
            chip->y, chip->address, half);
    else
        SAY(checker, "%s %02Xh%s at %s%02Xh, %s byte", verb(transfer), transfer->byte,
            quote(chip->ram == DDRAM ? character_of(chip, transfer->byte) : 0).text,
            chip->ram == CGRAM ? "CGRAM " : "", chip->address, half);
}

static void follow_data(struct checker *checker, const comseg_transfer *transfer) {
    struct st7920_state *chip = state(checker);
    if (transfer->kind == COMSEG_READ_DATA && take_read(checker, &chip->reads)) {
        SAY(checker, "dummy read");
        return;
    }
    name_data(checker, transfer);
    if (transfer->kind == COMSEG_WRITE_DATA && chip->ram == DDRAM)
        write_ddram(checker, transfer->byte);
    else if (transfer->kind == COMSEG_WRITE_DATA && chip->low_byte && chip->ram == CGRAM)
        mark_written(chip->cgram_written, chip->address);
    else if (transfer->kind == COMSEG_WRITE_DATA && chip->low_byte)
        mark_written(chip->gdram_written, chip->y * LINE_WORDS + chip->address % LINE_WORDS);
    if (chip->low_byte)
        step_address(chip, chip->decrement);
    else
        chip->low_byte = true;
}

// ---- Times

// A host that has been told that the chip is ready may go on. In a capture, the real chip told it.
// The engines time BF differently, so otherwise it is enough that either could have said so.
static void follow_status(struct checker *checker, const comseg_transfer *transfer) {
    SAY(checker, "status: %s, address %02Xh", transfer->byte & BUSY_FLAG ? "busy" : "ready",
        transfer->byte & ~BUSY_FLAG);
    if (!((checker->capture ? transfer->host_byte : transfer->byte) & BUSY_FLAG) ||
        checker->access_ns + BUSY_FLAG_LEAD_NS >= checker->busy_until_ns)
        checker->busy_until_ns = 0;
}

// A serial byte may be shifted in meanwhile, since it acts only at its last clock.
static void check_busy(struct checker *checker, const comseg_transfer *transfer) {
    uint64_t since_ns = state(checker)->busy_since_ns;
    if (is_serial(checker))
        checker->access_ns = transfer->time_ns;
    if (!comes_before(checker, checker->busy_until_ns))
        return;
    if (!since_ns)
        REPORT(checker, RULE_RESET_RECOVERY,
               "an access came %u.%03u us after power-on; wait at least 40 ms",
               MICROSECONDS(checker->access_ns));
    else
        REPORT(checker, RULE_BUSY,
               "an access came %u.%03u us into an operation that takes %u.%03u us at fosc=%ukHz; "
               "wait that long%s",
               MICROSECONDS(checker->access_ns - since_ns),
               MICROSECONDS(checker->busy_until_ns - since_ns), checker->setup->fosc_hz / 1000,
               is_serial(checker) ? "" : ", or read status until BF is 0");
}

static void check_nibbles(struct checker *checker, const comseg_transfer *transfer) {
    if (checker->timing.lone_nibble && knows(checker, UNKNOWN_MODE))
        REPORT(checker, RULE_PARTIAL_BYTE,
               "RS or R/W differed between the two nibbles of a byte; "
               "with four bits, every read and write takes two pulses on E");
    if (transfer->kind == COMSEG_WRITE_DATA && setup_bus(checker->setup)->wired == 0xf0 &&
        !state(checker)->four_bits)
        NOTE(checker, RULE_MISSING_INIT,
             "data came on four wires while the chip was eight bits wide, so each nibble counts as "
             "a byte; send nibble 2 first, or set init=on if the host did that before this input");
}

static void follow_access(struct checker *checker, const comseg_transfer *transfer) {
    struct st7920_state *chip = state(checker);
    bool is_command = transfer->kind == COMSEG_WRITE_COMMAND;
    bool is_address = is_command && (transfer->byte & 0x80);
    if (is_address && chip->after_address && !chip->extended && !knows(checker, UNKNOWN_MODE))
        NOTE(checker, RULE_MISSING_INIT,
             "two addresses in a row look like GDRAM's Y and X; if the host chose the extended set "
             "before this input, set init=on and graphics=1");
    chip->after_address = is_address;
    assume(checker, UNKNOWN_MODE,
           chip->extended ? "the chip began in the extended set"
                          : "the chip began in the basic set");
    if (!(is_address && chip->extended)) {
        check_lone_y(checker);
        chip->awaiting_x = false;
    }
    if (transfer->kind != COMSEG_READ_DATA) {
        end_read_run(checker, &chip->reads);
        chip->last_write = checker->now;
    }
    if (is_command)
        follow_command(checker, transfer->byte);
    else
        follow_data(checker, transfer);
    stop_assuming(checker);
}

static void follow(struct checker *checker, const comseg_transfer *transfer) {
    struct st7920_state *chip = state(checker);
    if (transfer->kind == COMSEG_DESELECT)
        return;
    check_nibbles(checker, transfer);
    if (transfer->kind == COMSEG_READ_STATUS) {
        follow_status(checker, transfer);
        return;
    }
    check_busy(checker, transfer);
    bool clears =
        transfer->kind == COMSEG_WRITE_COMMAND && transfer->byte == 0x01 && !chip->extended;
    follow_access(checker, transfer);
    if (checker->timing.stray)
        return;
    uint64_t usual_ns = clears ? CLEAR_NS : USUAL_NS;
    chip->busy_since_ns = transfer->time_ns;
    checker->busy_until_ns =
        transfer->time_ns + usual_ns * checker->setup->chip->fosc_hz / checker->setup->fosc_hz;
}

static void judge_unfinished(struct checker *checker) {
    check_lone_y(checker);
    check_lone_dummy(checker, &state(checker)->reads);
}

// clang-format off
DEFINE_FOLLOWER(st7920, {
    .reset = reset, .set_up = set_up, .follow = follow, .judge_picture = st7920_judge_picture,
    .why_dark = st7920_why_dark, .why_empty = st7920_why_empty,
    .judge_unfinished = judge_unfinished, .saved = &st7920_state_saved,
});
