// Passes over idle cycles of the Verilated design without evaluating them.
#ifndef SIM_LIB_RTL_SKIP_H
#define SIM_LIB_RTL_SKIP_H

#include <stdbool.h>

#include "sim/lib/rtl/system.h"

// An input or the core has done all it will after this many cycles, and the scan after that many.
enum { SETTLING_CYCLES = 12, SCAN_SETTLING_CYCLES = 2 };

struct skipper {
    const struct verilated *system;
    unsigned unsettled; // cycles to evaluate before the next skip
    uint64_t skipped;

    // Signals of the design, by their names there.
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

void skip_init(struct skipper *skipper, struct verilated *system);

// Call it when an input of the design changes.
static inline void skip_stir(struct skipper *skipper) {
    skipper->unsettled = SETTLING_CYCLES;
}

// Call it before each cycle that is evaluated: whether the core and the scan have come to rest.
static inline bool skip_is_due(struct skipper *skipper) {
    if (!*skipper->system->core_asleep) {
        skipper->unsettled = SETTLING_CYCLES;
    } else if (skipper->unsettled > SCAN_SETTLING_CYCLES || *skipper->row.shifted) {
        if (!skipper->unsettled)
            return true;
        skipper->unsettled--;
    } else {
        skipper->unsettled = SCAN_SETTLING_CYCLES;
    }
    return false;
}

// If it is due: leaves the design as up to `most` cycles would, and returns how many.
uint64_t skip_cycles(struct skipper *skipper, uint64_t most);

#endif
