// Spares the simulator the idle parts of the Verilated design, and its idle cycles.
#ifndef SIM_LIB_RTL_SKIP_H
#define SIM_LIB_RTL_SKIP_H

#include <stdbool.h>

#include "sim/lib/rtl/system.h"

enum skip_level {
    SKIP_NOTHING,
    SKIP_SLEEPERS, // every cycle is evaluated, but a sleeping core and sequencer get no clock
    SKIP_ALL
};

// A part has done all that it will so many cycles after its last cause.
enum { CORE_SETTLES = 4, PORT_SETTLES = 12, SHIFTER_SETTLES = 2, EXT_CLOCK_SETTLES = 8 };

struct skipper {
    const struct verilated *system;
    enum skip_level level;
    unsigned core_moves, port_moves, scan_moves; // for this many more cycles
    uint64_t skipped;

    // Signals of the design, by their names there.
    const uint8_t *all_taken;
    struct {
        uint8_t *cycle;
        uint16_t *microseconds;
        const uint8_t *contrast;
    } timebase;
    struct {
        uint16_t *age_us;
        const uint32_t *status;
        const uint8_t *spoiled;
    } busy;
    struct {
        uint32_t *ticks, *age;
        const uint16_t *dim;
        const uint8_t *shifted, *fetching, *lingering, *stop, *due, *external, *pause;
    } row;
};

void skip_init(struct skipper *skipper, struct verilated *system, enum skip_level level);

// Call this when the host's pins, the button or the halt input change.
static inline void skip_stir(struct skipper *skipper) {
    skipper->port_moves = PORT_SETTLES;
}

// And this when the external clock does.
static inline void skip_stir_scan(struct skipper *skipper) {
    skipper->scan_moves = EXT_CLOCK_SETTLES;
}

// Call it before each cycle that is evaluated. It stops the clocks of the parts that are at rest,
// and returns whether all are.
bool skip_before_cycle(struct skipper *skipper);

// If all are: leaves the design as up to `most` cycles would, and returns how many.
uint64_t skip_cycles(struct skipper *skipper, uint64_t most);

#endif
