// Where a program has spent its time, for a run that shows nothing.
#ifndef SIM_COMMAND_AVR_HOT_SPOT_H
#define SIM_COMMAND_AVR_HOT_SPOT_H

#include "sim/command/avr/mcu.h"

// Names the function if the program's file has symbols, and always its busiest instruction.
void note_hot_spot(const struct mcu *mcu);

#endif
