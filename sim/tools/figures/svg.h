// Draws part of a recording as a timing diagram.
#ifndef SIM_TOOLS_FIGURES_SVG_H
#define SIM_TOOLS_FIGURES_SVG_H

#include <stdio.h>

#include "sim/tools/figures/recording.h"

enum lane_style { LANE_BIT, LANE_HEX, LANE_DOTS, LANE_TEXT, LANE_VOLTS };

struct lane {
    const char *signal; // NULL ends a list
    const char *label;
    enum lane_style style;
};

struct span {
    uint64_t from_ns, to_ns;
    uint64_t zero_ns; // the axis counts from here
    uint64_t tick_ns;
};

// Every lane's signal must be in the recording.
void draw_diagram(FILE *file, const struct recording *recording, const struct lane *lanes,
                  struct span span);

#endif
