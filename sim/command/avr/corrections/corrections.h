// Where libsimavr 1.6 differs from the AVR's datasheets, this folder puts it right through the
// library's hooks, or warns. docs/avr.md lists the differences.
#ifndef SIM_COMMAND_AVR_CORRECTIONS_CORRECTIONS_H
#define SIM_COMMAND_AVR_CORRECTIONS_CORRECTIONS_H

#include "sim/command/avr/mcu.h"

// For a core that has not run yet, and whose ports are known. Sets `mcu->machine`.
void corrections_install(struct mcu *mcu, uint64_t clock_hz);

// Time from the AVR's start. A cycle's length follows CLKPR.
uint64_t clock_time_ns(const struct machine *machine, avr_cycle_count_t cycle);

// Keeps `mcu->end_cycle` at this time. A sleeping core skips no further.
void clock_set_end(struct machine *machine, uint64_t ns);

void ports_drive(struct machine *machine, size_t net, enum pin_drive level);
void adc_set_voltage(struct machine *machine, unsigned channel, unsigned millivolts);

// Call it when something has been typed on `mcu->line`.
void usarts_listen(struct machine *machine);

#endif
