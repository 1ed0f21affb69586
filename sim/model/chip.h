// What a chip is described with. Each has a descriptor in its folder under sim/chips/, and nothing
// else in the simulator knows one chip from another.
#ifndef SIM_MODEL_CHIP_H
#define SIM_MODEL_CHIP_H

#include <comseg.h>

#include "firmware/array.h"
#include "firmware/fields.h"
#include "firmware/settings.h"
#include "sim/model/codec.h"

// One strobe, in nanoseconds; 0 where the datasheet sets no limit. A strobe's trailing edge is the
// one that captures, and its leading edge is the other. On a serial bus a strobe is one bit.
struct strobe_timing {
    uint16_t cycle;
    uint16_t active;        // leading edge to trailing edge
    uint16_t idle;          // trailing edge to the next leading edge
    uint16_t control_setup; // RS and R/W, to the leading edge
    uint16_t control_hold;  // from the trailing edge
    uint16_t select_setup;  // to the leading edge
    uint16_t select_hold;   // from the trailing edge
    uint16_t select_gap;    // deselected
    uint16_t data_setup;    // writes: to the trailing edge
    uint16_t data_hold;     // writes: from the trailing edge
    uint16_t data_delay;    // reads: leading edge to valid data, at most
};

struct signal_name {
    const char *name; // lower case
    uint32_t pin;
};

struct bus_spec {
    const char *name;
    uint32_t config; // REG_BUS, without OPEN, DRIVE and NARROW
    uint32_t match;  // REG_MATCH
    uint8_t wired;   // the data pins that reach the host; the others are pulled up
    // The strobe rests at its active level, so a selection's first strobe has no leading edge, and
    // the control and select set-up times run to the trailing edge.
    bool rests_active;
    bool open_drain;          // I2C: the lines rest high, and each end can only pull them low
    bool may_cut_bytes;       // the datasheet has a deselect end a byte, and does not forbid that
    uint32_t borrowed_limits; // the pins whose times are not from the chip's own datasheet
    const struct signal_name *controls; // ends with a NULL name; the usual name of a pin is first
    struct strobe_timing write, read;
};

struct setup;

// A setting. If it is one of a few words, a member of struct setup gets the word's index.
struct key {
    const char *name;
    size_t offset;
    const char *const *words;     // the default first; ends with NULL
    uint32_t straps;              // enum strap: what any word but the default tells the firmware
    const char *refused, *reason; // a word that users will try, and why it is not there
    bool (*parse)(struct setup *setup, const char *value,
                  comseg_error *error); // if it has no words
};

#define KEY(key, member, ...)                                                                      \
    .name = (key), .offset = offsetof(struct setup, member),                                       \
    .words = ((const char *const[]){__VA_ARGS__, NULL})

enum { MAX_CODE_BYTES = 3 };

struct wiring;

struct chip_spec {
    enum chip_id id;
    const char *name;
    const char *title; // as the maker prints it

    const struct bus_spec *buses;            // the default first
    const struct bus_spec *low_supply_buses; // the same buses with supply=low, or NULL
    unsigned bus_count;
    bool data_in_pairs; // a driver deselects the chip after every two bytes of data
    uint32_t reset_pulse_ns, reset_recovery_ns; // least; 0 where the datasheet gives none
    uint32_t low_supply_reset_ns;               // both of those with supply=low, if it is longer

    const struct key *keys; // but for bus, listen, fosc, extclk and vee; ends with a NULL name
    uint32_t fosc_hz, fosc_min_hz, fosc_max_hz; // all 0 if it cannot be set
    uint32_t extclk_max_hz;                     // 0 if there is no such pin
    uint32_t frame_ns;                          // after a reset, at fosc_hz

    // The panel's one geometry, for pictures, text and the boards. `rows` is the N of duty 1/N.
    void (*wire)(struct wiring *wiring, const struct setup *setup, unsigned rows);
    uint16_t width, height; // of the driven matrix
    // A duty that adds commons to the picture, and one that does not; both 0 if none does.
    uint8_t tall_rows, short_rows;
    bool vfd; // it has no drive voltages, and each row of the scan is a grid of two columns
    uint32_t bare_rgb, lit_rgb;
    unsigned scale; // at which the usual panel is about 600 to 1,000 pixels wide

    // The drive that an LCD's liquid crystal was chosen for. With 0 rows, each duty has its panel.
    double design_vlcd, design_bias;
    unsigned design_rows;
    // What the chip's own regulator gives for a REG_SUPPLY; NULL if it has none. `suited` is the
    // voltage that would suit the panel at this duty and bias.
    double (*internal_vlcd)(const struct setup *setup, uint32_t supply, double suited);
    uint16_t vee_min_mv, vee_max_mv; // the booster's input; both 0 if it cannot be set

    // Puts the data bytes that show a character at that size, which is 0 for the usual one. Returns
    // how many, or 0 if the chip lacks the character or the size.
    size_t (*encode)(const struct setup *setup, uint32_t character, unsigned dots,
                     uint8_t bytes[MAX_CODE_BYTES]);
    const char *text_sizes; // in words; NULL if there is only the usual one
    uint8_t text_command;   // which goes before those bytes; 0 if none does
    unsigned cell_width;    // of the narrowest character; 0 if the chip keeps dots and no text
    const char *font_slots; // their names, split by spaces

    const struct follower *follower;          // the checker's rules for it
    const struct saved_table *firmware_saved; // of its struct in firmware/chips/
};

// Defines a struct from an initialiser that must name all of its members, even those that are 0,
// each with a comma after it. This counts them, and the compiler refuses one that is named twice.
#define DEFINE_WHOLE(declaration, members, ...)                                                    \
    declaration = __VA_ARGS__;                                                                     \
    _Static_assert(COUNT_COMMAS(__VA_ARGS__) == (members), #declaration " lacks a member")
// clang-format off
#define COUNT_COMMAS(...) ARGUMENT_41(__VA_ARGS__, 39, 38, 37, 36, 35, 34, 33, 32, 31, 30, 29, 28, \
    27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)
#define ARGUMENT_41(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z, \
    A, B, C, D, E, F, G, H, I, J, K, L, M, N, wanted, ...) wanted
// clang-format on

#define DEFINE_CHIP(name, ...) DEFINE_WHOLE(const struct chip_spec name##_spec, 38, __VA_ARGS__)

#define CHIP(id, name, folder)                                                                     \
    extern const struct chip_spec name##_spec;                                                     \
    extern const struct follower folder##_follower;
#include "firmware/chips/list.h"

const struct chip_spec *chip_spec(enum chip_id id);

// Puts a 16-bit code, high byte first, for an `encode` to return.
static inline size_t put_code_word(uint8_t *bytes, unsigned code) {
    bytes[0] = code >> 8;
    bytes[1] = code;
    return 2;
}

// The output of a regulator that spans the upper half of its range.
#define REGULATED(full_volts, level, most) ((full_volts) * (1 + (double)(level) / (most)) / 2)

// The COMSEG_PIN_ bit for a signal's name in any case, or 0.
uint32_t bus_find_pin(const struct bus_spec *bus, const char *name);

// The usual name of a single pin, or NULL if the bus lacks it.
const char *bus_pin_name(const struct bus_spec *bus, uint32_t pin);

// An instruction as it must be for the chip to stay as wide as the wiring. Most are as they were.
uint8_t bus_keep_width(const struct bus_spec *bus, uint8_t instruction);

// The select pin's level while the chip is not selected.
static inline uint32_t select_at_rest(uint32_t config) {
    return config & BUS_SELECT_HIGH ? 0 : COMSEG_PIN_CS;
}

static inline bool levels_select(uint32_t config, uint32_t levels) {
    return !(config & BUS_HAS_SELECT) || (levels & COMSEG_PIN_CS) != select_at_rest(config);
}

// Whether something marks a byte as data. If not, a selection's first byte is its command.
static inline bool marks_data(uint32_t config) {
    return config & (BUS_HAS_RS | BUS_START_BYTE);
}

// The host's levels on a bus at rest.
uint32_t bus_rest_levels(const struct bus_spec *bus);

#endif
