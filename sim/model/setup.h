// A chip with its KEY=VALUE settings.
#ifndef SIM_MODEL_SETUP_H
#define SIM_MODEL_SETUP_H

#include "sim/model/backpack.h"
#include "sim/model/chip.h"
#include "sim/model/clock.h"

// The words of init= on a chip with two widths. Any other chip has just "none" and "on".
enum preset { PRESET_NONE, PRESET_4BIT, PRESET_8BIT, PRESET_AS_WIRED };

// A chip's descriptor says which of these it has; the others stay 0.
struct setup {
    const struct chip_spec *chip;
    uint32_t fosc_hz;
    uint64_t extclk_millihz; // 0 if the external clock pin is still
    uint16_t vee_mv;         // 0 unless it was set
    uint8_t bus;             // index into the chip's buses; see setup_bus()
    uint8_t panel;
    uint8_t preset; // enum preset
    uint8_t own[4]; // settings that only the chip's own folder knows the meaning of
    uint8_t comb;   // the commons are wired to alternate sides of the panel
    uint8_t bias;   // 0 for 1/8, 1 for 1/7, 2 for 1/6
    uint8_t listen, deglitch, no_sequencer, no_skip, no_check;
    uint8_t low_supply; // the timing tables for the datasheet's lower range of VDD apply
    struct backpack_setup backpack;
};

extern const struct saved_table setup_saved;

// Settings that several chips have. The second is for those with a program, and the third for those
// whose E lasts 140 ns or more.
#define INIT_KEY(...) KEY("init", preset, "none", __VA_ARGS__), .straps = STRAP_PRESET
#define SEQUENCER_KEY KEY("sequencer", no_sequencer, "1", "0"), .straps = STRAP_NO_SEQUENCER
#define DEGLITCH_KEY KEY("deglitch", deglitch, "0", "1")

// For a chip whose last bus has four wires.
// clang-format off
#define BACKPACK_KEYS \
    {KEY("backpack", backpack.fitted, "none", "pcf8574")}, \
    {.name = "address", .parse = setup_parse_address}, \
    {.name = "wiring", .parse = setup_parse_wiring}
// clang-format on

bool setup_parse_address(struct setup *setup, const char *value, comseg_error *error);
bool setup_parse_wiring(struct setup *setup, const char *value, comseg_error *error);

// These return false and fill `error` when they refuse. The message names no file or line.

// Starts from the named chip's defaults.
bool setup_init(struct setup *setup, const char *chip, comseg_error *error);

// Applies "key=value" words, split by white space. `text` may be NULL.
bool setup_apply(struct setup *setup, const char *text, comseg_error *error);

// Once all are applied: refuses settings that mean nothing without another.
bool setup_finish(const struct setup *setup, comseg_error *error);

// The word for that choice of a setting; NULL past the last, or if the chip has no such setting.
const char *setting_word(const struct chip_spec *chip, const char *key, unsigned index);

bool setup_equals(const struct setup *one, const struct setup *other);

// The chip's own bus.
static inline const struct bus_spec *setup_bus(const struct setup *setup) {
    return &(setup->low_supply ? setup->chip->low_supply_buses : setup->chip->buses)[setup->bus];
}

// The one that the host is wired to, which is I2C if a backpack lies between.
static inline const struct bus_spec *setup_host_bus(const struct setup *setup) {
    return setup->backpack.fitted ? &backpack_bus : setup_bus(setup);
}

// Whether the chip starts four bits wide.
bool setup_starts_narrow(const struct setup *setup);

static inline uint32_t setup_reset_pulse_ns(const struct setup *setup) {
    return later_of(setup->chip->reset_pulse_ns,
                    setup->low_supply ? setup->chip->low_supply_reset_ns : 0);
}

static inline uint32_t setup_reset_recovery_ns(const struct setup *setup) {
    return later_of(setup->chip->reset_recovery_ns,
                    setup->low_supply ? setup->chip->low_supply_reset_ns : 0);
}

// Memories and registers start as junk, as an FPGA's large RAMs do. The same setup gets the same.
static inline uint32_t setup_junk_seed(const struct setup *setup) {
    return 1 + setup->bus + 8 * setup->chip->id;
}

// The record that firmware runs from, without its board words, firmware fields and checksum.
struct settings setup_settings(const struct setup *setup);

// Reads a number with a unit of Hz, kHz or MHz in any case, such as "2.5Hz". At most 1 GHz.
bool parse_frequency(const char *text, uint64_t *millihz);

// Formats a message into `error`, which may be NULL. Returns false, for the caller to pass on.
__attribute__((format(printf, 2, 3))) bool refuse(comseg_error *error, const char *format, ...);

#endif
