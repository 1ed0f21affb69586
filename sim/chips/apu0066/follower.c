// Follows the APU0066 and HD44780: times, the address counter, and user characters on show.
#include <string.h>

#include "sim/chips/apu0066/rom.h"
#include "sim/chips/apu0066/start_up.h"
#include "sim/model/check/follower.h"
#include "sim/model/wiring.h"

// Execution times at the chip's usual fosc. A data access ends with tADD, which BF does not cover.
struct times {
    uint32_t short_ns, data_ns, add_ns, long_ns;
};

static const struct times apu0066_times = {40000, 46000, 0, 1640000};
static const struct times hd44780_times = {37000, 37000, 4000, 1520000};

enum { LINE_BYTES = 40, LINE2_ADDRESS = 0x40, USER_CODES = 0x10, BUSY_FLAG = 0x80 };
enum { BUSY_FLAG_LEAD_NS = 2000 }; // the device counts BF in whole microseconds, and may end early
enum { DDRAM_BYTES = 80, CGRAM_BYTES = 64 };

struct apu0066_state {
    struct moment last_write;
    uint64_t busy_since_ns;
    uint64_t last_done_ns; // when BF fell after the last access; 0 before the first
    struct times times;    // at this fosc
    struct start_up start_up;
    uint64_t cgram_written[SET_WORDS(CGRAM_BYTES)];
    uint8_t ddram[DDRAM_BYTES]; // line 2 is the second half
    uint8_t counter;            // an index into either RAM
    uint8_t shift;              // cells to the left
    bool in_cgram, two_lines, tall, display_on, decrement, entry_shift;
    bool stale_read;      // data was written, and no address set since
    bool user_characters; // DDRAM may hold one
    bool four_wires;      // from the setup, kept at hand since every access asks
};

#define SAVED struct apu0066_state
SAVED_TABLE(apu0066_state_saved, MOMENT(last_write), ALL(busy_since_ns), ALL(cgram_written),
            ALL(ddram), ALL(counter), ALL(shift), ALL(in_cgram), ALL(two_lines), ALL(tall),
            ALL(display_on), ALL(decrement), ALL(entry_shift), ALL(stale_read),
            ALL(user_characters), SINCE(2, last_done_ns), SINCE(2, start_up.first.time_ns),
            SINCE(2, start_up.first.line), SINCE(2, start_up.early_ns), SINCE(2, start_up.to_come),
            SINCE(2, start_up.polled), UNSAVED(times), UNSAVED(four_wires));

static struct apu0066_state *state(struct checker *checker) {
    return (void *)checker->chip;
}

static bool is_hd44780(const struct checker *checker) {
    return checker->setup->chip->id == CHIP_HD44780;
}

static uint32_t at_fosc(const struct checker *checker, uint64_t usual_ns) {
    return (uint32_t)(usual_ns * checker->setup->chip->fosc_hz / checker->setup->fosc_hz);
}

static void clear_ddram(struct apu0066_state *chip) {
    memset(chip->ddram, ' ', sizeof chip->ddram);
    chip->user_characters = false;
}

static void set_width(struct checker *checker, bool eight_bits) {
    checker->timing.ignored_data = eight_bits ? 0x00 : 0x0f;
}

static void power_on(struct checker *checker) {
    struct apu0066_state *chip = state(checker);
    const struct times *usual = is_hd44780(checker) ? &hd44780_times : &apu0066_times;
    *chip = (struct apu0066_state){
        .times = {at_fosc(checker, usual->short_ns), at_fosc(checker, usual->data_ns),
                  at_fosc(checker, usual->add_ns), at_fosc(checker, usual->long_ns)},
        .four_wires = setup_bus(checker->setup)->wired != 0xff};
    checker->data_write_ns = chip->times.data_ns + chip->times.add_ns;
    clear_ddram(chip);
    if (is_hd44780(checker) && !checker->setup->preset)
        start_up_begin(checker, &chip->start_up);
}

static void set_up(struct checker *checker) {
    state(checker)->two_lines = state(checker)->display_on = true;
    set_width(checker, !setup_starts_narrow(checker->setup));
}

static void step_counter(struct apu0066_state *chip, bool down) {
    unsigned size = chip->in_cgram ? CGRAM_BYTES : DDRAM_BYTES;
    unsigned next = chip->counter + (down ? size - 1 : 1);
    chip->counter = next >= size ? next - size : next;
}

static void shift_display(struct apu0066_state *chip, bool right) {
    chip->shift = (chip->shift + (right ? DDRAM_BYTES - 1 : 1)) % DDRAM_BYTES;
}

static void set_counter(struct checker *checker, bool in_cgram, unsigned counter) {
    struct apu0066_state *chip = state(checker);
    checker->unaddressed = false;
    chip->in_cgram = in_cgram;
    chip->counter = counter;
    chip->stale_read = false;
}

static void set_ddram_address(struct checker *checker, unsigned address) {
    struct apu0066_state *chip = state(checker);
    bool second_line = chip->two_lines && address >= LINE2_ADDRESS;
    unsigned counter = second_line ? address - LINE2_ADDRESS + LINE_BYTES : address;
    set_counter(checker, false, counter % DDRAM_BYTES);

    bool fits_one_line = address < DDRAM_BYTES;
    bool fits_two_lines = address % LINE2_ADDRESS < LINE_BYTES;
    if (!knows(checker, UNKNOWN_MODE) && (fits_one_line || fits_two_lines))
        return;
    if (chip->two_lines && !fits_two_lines)
        REPORT(checker, RULE_BAD_ADDRESS,
               "DDRAM address %02Xh does not exist with two lines; use 00h-27h or 40h-67h",
               address);
    else if (!chip->two_lines && !fits_one_line)
        REPORT(checker, RULE_BAD_ADDRESS,
               "DDRAM address %02Xh does not exist with one line; use 00h-4Fh, or set two lines",
               address);
}

// Gives the execution time.
static uint32_t follow_command(struct checker *checker, uint8_t byte) {
    struct apu0066_state *chip = state(checker);
    if (byte & 0x80) {
        SAY(checker, "Set DDRAM address %02Xh", byte & 0x7f);
        set_ddram_address(checker, byte & 0x7f);
    } else if (byte & 0x40) {
        SAY(checker, "Set CGRAM address %02Xh", byte & 0x3f);
        set_counter(checker, true, byte & 0x3f);
    } else if (byte & 0x20) {
        set_width(checker, byte & 0x10);
        chip->two_lines = byte & 0x08;
        chip->tall = !chip->two_lines && (byte & 0x04);
        learn(checker, UNKNOWN_MODE | (byte & 0x10 ? 0 : UNKNOWN_EFFECTS));
        SAY(checker, "Set function: %u bits, %s, 5x%u", byte & 0x10 ? 8 : 4,
            chip->two_lines ? "2 lines" : "1 line",
            chip->tall            ? 10
            : is_hd44780(checker) ? 8
                                  : 7);
    } else if ((byte & 0x18) == 0x18) {
        SAY(checker, "Shift display %s", byte & 0x04 ? "right" : "left");
        shift_display(chip, byte & 0x04);
    } else if (byte & 0x10) {
        SAY(checker, "Shift cursor %s", byte & 0x04 ? "right" : "left");
        step_counter(chip, !(byte & 0x04));
        chip->stale_read = checker->unaddressed = false;
    } else if (byte & 0x08) {
        SAY(checker, "Display %s, cursor %s, blink %s", on_off(byte & 4), on_off(byte & 2),
            on_off(byte & 1));
        chip->display_on = byte & 0x04;
    } else if (byte & 0x04) {
        SAY(checker, "Entry mode: %s, shift %s", byte & 2 ? "increment" : "decrement",
            on_off(byte & 1));
        chip->decrement = !(byte & 0x02);
        chip->entry_shift = byte & 0x01;
    } else if (byte) {
        SAY(checker, "%s", byte == 0x01 ? "Display clear" : "Return home");
        if (byte == 0x01) {
            clear_ddram(chip);
            chip->decrement = false;
        }
        set_counter(checker, false, 0);
        chip->shift = 0;
        return chip->times.long_ns;
    } else {
        REPORT(checker, RULE_UNDEFINED_COMMAND,
               "00h is no instruction; they start at 01h, Display clear");
    }
    return chip->times.short_ns;
}

static void name_data(struct checker *checker, const comseg_transfer *transfer) {
    const struct apu0066_state *chip = state(checker);
    bool second_line = chip->two_lines && chip->counter >= LINE_BYTES;
    if (chip->in_cgram)
        SAY(checker, "%s %02Xh at CGRAM %02Xh", verb(transfer), transfer->byte, chip->counter);
    else
        SAY(checker, "%s %02Xh%s at %02Xh", verb(transfer), transfer->byte,
            quote(charset_to_unicode(rom_charset(checker->setup), transfer->byte)).text,
            chip->counter + (second_line ? LINE2_ADDRESS - LINE_BYTES : 0));
}

// A00 has 20h-7Fh and A0h-FFh, some of which are meant to be blank. In A02 only the space is.
static void check_glyph(struct checker *checker, uint8_t code) {
    bool a02 = rom_charset(checker->setup) == CHARSET_A02;
    bool may_be_blank = code < USER_CODES || (a02 ? code == ' ' : code & 0x60);
    if (!may_be_blank && !strips_have_ink(checker, (a02 ? STRIP_A02 : STRIP_LCD) + code, 1))
        note_no_glyph(checker, "character", 2, code);
}

static void follow_write(struct checker *checker, uint8_t byte) {
    struct apu0066_state *chip = state(checker);
    if (chip->in_cgram) {
        mark_written(chip->cgram_written, chip->counter % CGRAM_BYTES);
    } else {
        chip->ddram[chip->counter % DDRAM_BYTES] = byte;
        check_glyph(checker, byte);
        chip->user_characters |= byte < USER_CODES;
        if (chip->entry_shift)
            shift_display(chip, chip->decrement);
    }
    step_counter(chip, chip->decrement);
    chip->stale_read = true;
}

static void follow_read(struct checker *checker) {
    struct apu0066_state *chip = state(checker);
    if (chip->stale_read)
        REPORT(checker, RULE_READ_AFTER_WRITE,
               "data was read straight after data was written, which gives an undefined byte; "
               "set the address first");
    chip->stale_read = false;
    step_counter(chip, chip->decrement);
}

// A host that has been told that the chip is ready may go on. In a capture, the real chip told it.
// The engines time BF differently, so otherwise it is enough that either could have said so.
static bool was_told_ready(struct checker *checker, const comseg_transfer *transfer) {
    if (checker->capture)
        return !(transfer->host_byte & BUSY_FLAG);
    uint64_t done_ns = state(checker)->last_done_ns;
    if (!done_ns)
        done_ns = later_of(checker->busy_until_ns, checker->recovered_ns);
    return !(transfer->byte & BUSY_FLAG) || checker->access_ns + BUSY_FLAG_LEAD_NS >= done_ns;
}

static void follow_status(struct checker *checker, const comseg_transfer *transfer) {
    SAY(checker, "status: %s, address %02Xh", transfer->byte & BUSY_FLAG ? "busy" : "ready",
        transfer->byte & ~BUSY_FLAG);
    if (was_told_ready(checker, transfer))
        checker->busy_until_ns = checker->recovered_ns = 0;
}

static void check_busy(struct checker *checker) {
    uint64_t since_ns = state(checker)->busy_since_ns;
    if (comes_before(checker, checker->busy_until_ns))
        REPORT(checker, RULE_BUSY,
               "an access came %u.%03u us into an operation that takes %u.%03u us at fosc=%ukHz; "
               "wait that long, or read status until BF is 0",
               MICROSECONDS(checker->access_ns - since_ns),
               MICROSECONDS(checker->busy_until_ns - since_ns), checker->setup->fosc_hz / 1000);
}

// Four wires into a chip that is eight bits wide can carry little but Function Set. So a capture
// that has anything else before it has probably begun after the host chose four bits.
static void check_width(struct checker *checker, const comseg_transfer *transfer) {
    if (!state(checker)->four_wires || checker->timing.ignored_data)
        return;
    bool is_command = transfer->kind == COMSEG_WRITE_COMMAND;
    if (!is_command)
        NOTE(checker, RULE_MISSING_INIT,
             "data came on four wires while the chip was eight bits wide, so each nibble counts as "
             "a byte; send nibble 2 first, or set init=on if the host did that before this input");
    if (!knows(checker, UNKNOWN_MODE) && !(is_command && (transfer->byte & 0xe0) == 0x20))
        checker->unknown |= UNKNOWN_EFFECTS;
    assume(checker, UNKNOWN_EFFECTS, "the chip began eight bits wide");
}

// Of the data that check=0 passed over, only the address and the time matter to what follows.
static void catch_up(struct checker *checker) {
    struct apu0066_state *chip = state(checker);
    unsigned size = chip->in_cgram ? CGRAM_BYTES : DDRAM_BYTES;
    unsigned steps = checker->passed_writes % size;
    chip->counter = (chip->counter + (chip->decrement ? size - steps : steps)) % size;
    chip->last_done_ns = checker->written_ns + chip->times.data_ns;
    checker->passed_writes = 0;
}

static void follow(struct checker *checker, const comseg_transfer *transfer) {
    struct apu0066_state *chip = state(checker);
    if (checker->passed_writes)
        catch_up(checker);
    if (checker->timing.lone_nibble && knows(checker, UNKNOWN_MODE))
        REPORT(checker, RULE_PARTIAL_BYTE,
               "RS or R/W differed between the two nibbles of a byte; "
               "with four bits, every read and write takes two pulses on E");
    if (chip->start_up.to_come)
        start_up_follow(checker, &chip->start_up, transfer);
    if (transfer->kind == COMSEG_READ_STATUS) {
        follow_status(checker, transfer);
        return;
    }
    check_width(checker, transfer);
    check_busy(checker);

    uint32_t takes_ns = chip->times.data_ns;
    if (checker->meaning && transfer->kind != COMSEG_WRITE_COMMAND)
        name_data(checker, transfer);
    if (transfer->kind == COMSEG_WRITE_DATA) {
        follow_write(checker, transfer->byte);
        chip->last_write = checker->now;
    } else if (transfer->kind == COMSEG_WRITE_COMMAND) {
        takes_ns = follow_command(checker, transfer->byte);
        chip->last_write = checker->now;
    } else {
        follow_read(checker);
    }
    stop_assuming(checker);
    chip->last_done_ns = transfer->time_ns + takes_ns;
    uint64_t free_ns =
        chip->last_done_ns + (transfer->kind == COMSEG_WRITE_COMMAND ? 0 : chip->times.add_ns);
    if (!checker->timing.stray && free_ns > checker->busy_until_ns) {
        chip->busy_since_ns = transfer->time_ns;
        checker->busy_until_ns = free_ns;
    }
}

// The code in a cell of the panel; a space where the chip drives nothing.
static uint8_t code_at(const struct apu0066_state *chip, const struct block *cell) {
    unsigned place = cell->segment / cell->segments + chip->shift;
    if (chip->two_lines)
        return chip->ddram[(cell->common ? LINE_BYTES : 0) + place % LINE_BYTES];
    return cell->common ? ' ' : chip->ddram[place % DDRAM_BYTES];
}

static void judge_picture(struct checker *checker) {
    const struct apu0066_state *chip = state(checker);
    if (!chip->display_on || !chip->user_characters)
        return;
    struct wiring wiring;
    wire_panel(&wiring, checker->setup, 0);
    for (unsigned cell = 0; cell < wiring.block_count; cell++) {
        uint8_t code = code_at(chip, &wiring.blocks[cell]);
        unsigned first = (code & (chip->tall ? 6 : 7)) * 8;
        unsigned rows = chip->tall ? 11 : 8;
        unsigned address = first;
        if (code < USER_CODES && find_unwritten(chip->cgram_written, &address, rows)) {
            NOTE_AT(checker, chip->last_write, RULE_UNWRITTEN_RAM,
                    "user character %02Xh is on show, but CGRAM %02Xh was never written; "
                    "write %02Xh-%02Xh first",
                    code, address, first, first + rows - 1);
            return;
        }
    }
}

static const char *why_dark(struct checker *checker) {
    return state(checker)->display_on ? NULL : "the display is off, and 0Ch turns it on";
}

static const char *why_empty(struct checker *checker) {
    const struct apu0066_state *chip = state(checker);
    struct wiring wiring;
    wire_panel(&wiring, checker->setup, 0);
    for (unsigned cell = 0; cell < wiring.block_count; cell++)
        if (code_at(chip, &wiring.blocks[cell]) != ' ')
            return "the characters on show have no dots";
    for (unsigned at = 0; at < DDRAM_BYTES; at++)
        if (chip->ddram[at] != ' ')
            return "the text lies off the panel; check its address, the display shift, the number "
                   "of lines and panel=";
    return chip->in_cgram ? "DDRAM holds only spaces, and data goes to CGRAM until a DDRAM address "
                            "such as 80h is set"
                          : "DDRAM holds only spaces";
}

// clang-format off
DEFINE_FOLLOWER(apu0066, {
    .reset = power_on, .set_up = set_up, .follow = follow, .judge_picture = judge_picture,
    .why_dark = why_dark, .why_empty = why_empty, .judge_unfinished = NULL,
    .saved = &apu0066_state_saved,
});
