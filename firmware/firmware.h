// The firmware's whole state, its entry points, and what it needs from each chip.
#ifndef FIRMWARE_FIRMWARE_H
#define FIRMWARE_FIRMWARE_H

#include <stdbool.h>
#include <stddef.h>

#include "chip_states.h"
#include "firmware/hal.h"
#include "firmware/painter.h"
#include "firmware/program.h"
#include "firmware/settings.h"

struct firmware {
    union {
#define CHIP(id, name, folder) struct folder name;
#include "firmware/chips/list.h"
    };
    const struct chip *chip;
    struct painter painter;
    bool host_seen;
    bool sequenced; // the chip's program is running, and the C sees only what that forwards
    uint32_t clock_mhz;
    uint32_t cycles_per_256_clocks; // of the chip's oscillator
    struct settings settings;
    struct hardware hw;
};

// A chip. docs/adding-a-chip.md goes through these one by one.
struct chip {
    // Fills RAM as it is at power-on. A reset follows.
    void (*power_on)(struct firmware *fw);
    void (*reset)(struct firmware *fw);
    // With STRAP_PRESET, follows the reset at power-on and the button's, but not the host's. It
    // does what a driver would do once, and leaves the data port alone if `reset` lets bytes stream
    // or there is a program. May be NULL.
    void (*set_up)(struct firmware *fw);
    // Carries out one REG_QUEUE entry.
    void (*write)(struct firmware *fw, uint32_t entry);
    // Looks at what has happened without the C: reads may have moved the data port's counter, and
    // the sequencer may have stored. Without that, it comes only when the queue is empty. May be
    // NULL.
    void (*idle)(struct firmware *fw);
    // Repeats, for the sequencer, the part of `write` that a host will not wait for. May be NULL.
    const struct program *program;

    // A table is painted in steps, with writes in between. `begin` therefore copies the registers
    // that the other three work from, and returns the number of rows.
    unsigned (*begin)(struct firmware *fw);
    void (*header)(struct firmware *fw, struct header *header);
    void (*row)(struct firmware *fw, unsigned index, struct row *row);
    // Puts at most one cell, until it calls cells_done(). May be NULL.
    void (*cell)(struct firmware *fw, unsigned step);

    // Sends the chip a picture of its own, as a host would.
    void (*test_screen)(struct firmware *fw);
};

// `fw` is zeroed but for `hw` and `settings`.
void firmware_start(struct firmware *fw);

// The main loop. The fw engine calls its three parts instead, each when its result is needed:
// firmware_take(), the chip's `idle`, and painting.
_Noreturn void firmware_run(struct firmware *fw);

void firmware_take_reset(struct firmware *fw, uint32_t entry);

// Carries out the next entry of the queue, or returns false. `chip` is fw->chip, kept at hand.
static inline bool firmware_take(struct firmware *fw, const struct chip *chip) {
    uint32_t entry = hw_read(&fw->hw, REG_QUEUE);
    if (!entry)
        return false;
    if (entry & QUEUE_RESET) {
        firmware_take_reset(fw, entry);
    } else {
        fw->host_seen = true;
        chip->write(fw, entry);
    }
    return true;
}

// For a slow command whose inlining would make its decoder save registers for every command.
#define OUT_OF_LINE __attribute__((noinline))

// A spare word of display RAM. The data port is aimed here when the host sets an address that the
// chip lacks.
#define NOWHERE (DISPLAY_TABLES - 1)

static inline void fill_words(struct firmware *fw, unsigned first, unsigned count, unsigned word) {
    for (unsigned address = first; address < first + count; address++)
        hw_store(&fw->hw, address, word);
}

// The `count` words from `first`, for the data port's counter to wrap within.
#define WINDOW(first, count)                                                                       \
    (FIELD(PORT_WINDOW_FIRST, first) | FIELD(PORT_WINDOW_LAST, (first) + (count)-1))

static inline void aim_port(struct firmware *fw, uint32_t window, unsigned address) {
    hw_write(&fw->hw, REG_PORT_WINDOW, window);
    hw_write(&fw->hw, REG_PORT_ADDRESS, address);
}

// System clock cycles in that many periods of the chip's oscillator. The core has no multiplier,
// and the compiler's own loop would take a turn for each bit of the larger factor.
static inline unsigned cycles_in(const struct firmware *fw, unsigned clocks) {
    unsigned product = 0;
    for (unsigned part = fw->cycles_per_256_clocks; clocks; clocks /= 2, part *= 2)
        product += clocks % 2 ? part : 0;
    return (product + 128) / 256;
}

#endif
