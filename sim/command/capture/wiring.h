// Works out what each of a chip's signals is tied to: from --pin, and from the names of channels.
#ifndef SIM_COMMAND_CAPTURE_WIRING_H
#define SIM_COMMAND_CAPTURE_WIRING_H

#include "sim/command/capture/channels.h"
#include "sim/files/diagnostic.h"
#include "sim/model/chip.h"

enum { MAX_WIRES = 14 };

struct wire {
    uint32_t pin; // one COMSEG_PIN_ bit
    size_t net;
};

struct wiring {
    struct wire wires[MAX_WIRES];
    unsigned count;
    uint32_t fixed; // the levels of the pins that have no wire

    // Channels that were wired by name, and may have been meant otherwise; or NULL.
    const struct channel *stranger;  // it is not called "lcd", as others are
    const struct channel *ascending; // a data bus such as d[0:7]
    uint32_t stranger_pin;
};

// The far end of the wires: a capture's channels, or an AVR's pins.
struct far_end {
    const char *path; // with `line`, the place that messages name
    uint64_t line;
    const struct channels *channels; // sorted, if they have scopes
    const char *noun;                // "channel" or "pin"
    const char *listing;             // says what there is; NULL to list the channels
    bool by_name;                    // a channel that carries a signal's name needs no --pin
    bool simulated; // the channels are a whole design's, and most are not the display's
    bool backpack;  // the settings have one
    const char *const *pins;
    size_t pin_count;
    const struct wire *usual; // for signals that no --pin names, if their nets are free
    size_t usual_count;

    // wiring_choose_scope() sets these. Zeroed, they stand for all the channels.
    char within[MAX_NAME_BYTES];   // the scope that --scope names, with those inside it
    const struct channel *nearest; // the first of the one scope that has the signals
    size_t nearest_count;
};

struct bus_setting {
    char text[24];
};

// Finds the outermost scope that has the chip's signals, within `scope` unless that is NULL.
bool wiring_choose_scope(struct far_end *end, const struct chip_spec *chip, const char *scope,
                         struct diagnostic *diagnostic);

// "bus=NAME" for the bus of this chip that the far end fits best, or "backpack=pcf8574".
bool wiring_guess_bus(const struct far_end *end, const char *chip, struct bus_setting *setting,
                      struct diagnostic *diagnostic);

bool wiring_connect(struct wiring *wiring, const struct far_end *end, const struct chip_spec *chip,
                    const struct bus_spec *bus, struct diagnostic *diagnostic);

// Gives a note for each doubtful channel, and for a missing select that the bus cannot do without.
void wiring_note_doubts(const struct wiring *wiring, const struct far_end *end,
                        const struct bus_spec *bus);

// The wire on that net, or NULL.
const struct wire *wire_on(const struct wiring *wiring, size_t net);

// The pins that have a wire.
uint32_t wiring_pins(const struct wiring *wiring);

// The levels of pins that nothing drives: controls at rest, and data pulled up.
uint32_t floating_levels(const struct bus_spec *bus);

#endif
