// The bus port in C: turns changes of the host's pins into transfers, as REG_BUS directs. The
// checker and observers get their transfers from it on both engines, and on fw so does firmware.
#ifndef SIM_LIB_BUS_MODEL_H
#define SIM_LIB_BUS_MODEL_H

#include <comseg.h>

#include "sim/model/chip.h"

enum { READ_HOLD_NS = 20, RINGING_NS = 30 };

// With BUS_DEGLITCH, the rest of the model sees E without its ringing.
struct ring_filter {
    bool hiding;      // the pin is not at the level that the model has
    bool ended;       // the last true edge was a strobe's end
    bool counted;     // it has rung since
    uint64_t calm_ns; // when its ringing must be over
    uint32_t glitches;
};

// With BUS_START_BYTE; see rtl/bus/comseg_start_byte.v.
struct start_byte {
    uint8_t bits;       // of one so far, or of what may turn out to be one
    uint8_t clocks;     // of this byte's sixteen
    bool writing, data; // as the last one said
};

struct bus_model {
    uint32_t config, match; // REG_BUS, REG_MATCH
    uint32_t levels;
    bool narrow;
    uint8_t bits;           // of the byte under way, so far
    uint8_t host_byte;      // those bits, from the host's pins
    uint8_t read_byte;      // and from the device's
    bool later;             // a byte has passed since select
    bool written;           // and one of those was written
    bool turned;            // the bus has, by a match
    uint16_t last_controls; // RS and R/W at the last strobe
    // Where a rising edge captures, the falling edge puts out read data, and it is held there.
    bool holding;
    uint8_t held;
    uint8_t serial_out; // the rest of the byte being read
    // With BUS_READ_HOLD: the pins that the last read drove, their levels, and when they are let
    // go.
    uint8_t kept_pins, kept_levels;
    uint64_t released_ns;
    struct ring_filter ring;
    struct start_byte start;
};

extern const struct saved_table bus_saved, start_byte_saved;

void bus_init(struct bus_model *bus, uint32_t config, uint32_t match, uint32_t levels);

static inline bool bus_selected(const struct bus_model *bus) {
    return levels_select(bus->config, bus->levels);
}

// Transfers are decoded even then, for the checker to report, but the device ignores them.
static inline bool bus_in_reset(const struct bus_model *bus) {
    return !(bus->levels & COMSEG_PIN_RESET);
}

// Whether a strobe now is, or would be, of data rather than of an instruction or the status.
static inline bool bus_is_data(const struct bus_model *bus) {
    if (!(bus->config & BUS_HAS_RS))
        return !(bus->config & BUS_START_BYTE) || bus->start.data;
    return !(bus->levels & COMSEG_PIN_RS) != !(bus->config & BUS_RS_INVERT);
}

static inline bool bus_is_reading(const struct bus_model *bus) {
    if (bus->config & BUS_MATCH_TURNS)
        return bus->turned;
    if (bus->config & BUS_WR_STROBE)
        return !(bus->levels & COMSEG_PIN_RD);
    return bus->levels & COMSEG_PIN_RW;
}

// The strobe pins that a change to `levels` would take through their capturing edge.
static inline uint32_t bus_trailing_edges(const struct bus_model *bus, uint32_t levels) {
    if (bus->config & BUS_E_FALLING)
        return bus->levels & ~levels & COMSEG_PIN_E;
    return ~bus->levels & levels &
           (bus->config & BUS_WR_STROBE ? COMSEG_PIN_WR | COMSEG_PIN_RD : COMSEG_PIN_E);
}

// Whether the device's answer is put out by E's falling edge.
static inline bool bus_holds_answer(const struct bus_model *bus) {
    return !(bus->config & (BUS_E_FALLING | BUS_WR_STROBE));
}

// Whether a written byte is one that REG_MATCH picks out.
static inline bool bus_matches(const struct bus_model *bus, uint8_t byte) {
    return (byte & FIELD_OF(MATCH_MASK, bus->match)) == FIELD_OF(MATCH_VALUE, bus->match);
}

// The levels that are really on the host's pins.
static inline uint32_t bus_pins(const struct bus_model *bus) {
    return bus->levels ^ (bus->ring.hiding ? COMSEG_PIN_E : 0);
}

// Takes a change of the host's pins, and returns the levels that the model is to go to.
uint32_t bus_filter(struct bus_model *bus, uint64_t now_ns, uint32_t pins);

// Whether a strobe now would start a new byte, although the last was the first nibble of one.
static inline bool bus_drops_nibble(const struct bus_model *bus) {
    return bus->narrow && bus->bits &&
           (bus->levels & (COMSEG_PIN_RS | COMSEG_PIN_RW)) != bus->last_controls;
}

// Takes one strobe, on the levels from before its trailing edge. For a read, `device_levels` has
// the data pins as the device drove them. Returns true, and fills all of `transfer` but its time,
// if that completes a byte.
bool bus_end_strobe(struct bus_model *bus, bool reading, uint8_t device_levels,
                    comseg_transfer *transfer);

// Forgets the selection and the width. Returns whether a byte was cut short.
bool bus_clear(struct bus_model *bus);

// E has fallen, and `answer` is the byte that a read would give.
void bus_hold_answer(struct bus_model *bus, uint8_t answer);

// The data pins that the device drives, and their levels when a read would give `answer`.
uint8_t bus_driven(const struct bus_model *bus);
uint8_t bus_output(const struct bus_model *bus, uint8_t answer);

#endif
