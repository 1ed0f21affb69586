// A look inside the rtl engine, for waveforms and for tests of pins that <comseg.h> does not show.
#ifndef SIM_LIB_RTL_PROBE_H
#define SIM_LIB_RTL_PROBE_H

#include <comseg.h>

#include "sim/lib/rtl/board.h"

// The design's ports and, if the device was made with COMSEG_PROBES, its signals. NULL on fw.
const struct verilated *probe_system(comseg *device);

// The circuit around the design, with all that it has seen. Not for fw.
const struct board *probe_board(comseg *device);

// Has `sample` called after each cycle of the system clock that is not skipped (each edge, with
// COMSEG_PROBES) and each change of the host's pins, with times that never go back. Each `user` has
// one, which NULL removes, and there are up to MAX_SAMPLERS. Not for fw.
void probe_watch(comseg *device, void (*sample)(void *user, uint64_t time_ps), void *user);

#endif
