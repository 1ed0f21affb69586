// What the parts of the script's runner share.
#ifndef SIM_COMMAND_SCRIPT_RUN_H
#define SIM_COMMAND_SCRIPT_RUN_H

#include "sim/command/script/expectation.h"
#include "sim/command/script/runner.h"

struct loop {
    size_t start; // the index of its `repeat`
    uint64_t runs_left;
    uint64_t start_work;
    uint64_t warm_ns; // when its first run ended
};

struct run {
    struct script *script;
    struct script_runner *runner;
    comseg *device;
    struct diagnostic *diagnostic;
    struct statement *statement;
    const uint8_t *bytes; // the statement's
    struct loop loops[MAX_NESTING];
    unsigned depth;
    uint64_t work; // statements carried out, and their bytes

    // In all that the UART has sent: the end of the last `wait uart`'s match, and a search's place.
    size_t uart_seen, uart_place;
};

// ---- runner.c

// Counts a failure, and gives whether it is the statement's first, which is the one to report.
bool fails_anew(const struct run *run);

// Carries out a `snap`, `expect frame` or `expect text` on the frame as it is. `waiter` may be
// NULL.
enum script_outcome use_frame(const struct run *run, const struct frame_waiter *waiter);

// Whether some line of the panel holds the statement's string.
bool shows_text(const struct run *run);

// Prints the panel's text on standard error.
void print_screen(comseg *device);

// ---- scenario.c

// Carries out any statement of a scenario but `repeat` and `end`.
enum script_outcome scenario_carry_out(struct run *run);

#endif
