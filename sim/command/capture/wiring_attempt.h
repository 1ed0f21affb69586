// What wiring.c, which wires one bus, offers wiring_choice.c, which picks a bus and a scope.
#ifndef SIM_COMMAND_CAPTURE_WIRING_ATTEMPT_H
#define SIM_COMMAND_CAPTURE_WIRING_ATTEMPT_H

#include "sim/command/capture/channel_search.h"
#include "sim/command/capture/wiring.h"

// One try at wiring one bus. It goes on past a fault, so that buses can be compared.
struct attempt {
    const struct far_end *end;
    const struct chip_spec *chip;
    const struct bus_spec *bus;
    struct search search; // where names are looked for first
    struct wiring wiring;
    uint32_t settled;     // pins that are wired, tied or already complained about
    unsigned usual_names; // signals that were called by this bus's own name for them
    unsigned strangers;   // --pin signals that this bus lacks
    bool names_data;      // --pin calls the first data line what this bus does
    bool lacking;         // --pin names something that is not there
    bool failed;
    bool scouting;           // it only asks whether one scope has the signals, and words no fault
    struct diagnostic fault; // the first
};

void try_bus(struct attempt *attempt, const struct far_end *end, const struct chip_spec *chip,
             const struct bus_spec *bus, bool scouting);

uint32_t missing_pins(const struct attempt *attempt);

// Whether nothing among those pins would tell a command from its data.
bool lacks_framing(const struct bus_spec *bus, uint32_t pins);

// The setting that chooses it.
struct bus_setting setting_of(const struct bus_spec *bus);

struct search whole_search(const struct far_end *end, const char *within);

#endif
