// Carries out a script's statements on a device.
#ifndef SIM_COMMAND_SCRIPT_RUNNER_H
#define SIM_COMMAND_SCRIPT_RUNNER_H

#include <comseg.h>
#include <stdio.h>

#include "sim/command/script/script.h"

// Zero it, then set at least `device`.
struct script_runner {
    comseg *device;
    const struct scenario_host *host; // runs whenever time passes; NULL without AVR firmware
    FILE *results;                    // gets what `read` and `status` print; may be NULL
    bool unchecked;                   // `snap` saves nothing and `expect` checks nothing
    bool rehearsing; // only the time counts, so most runs of a long loop are skipped
    unsigned scale;  // of a snap's .png; 0 for the usual one
    uint64_t end_ns; // the run stops when the device's time reaches this; 0 for never

    // Called after each statement, and within a wait after every `tick_ns` (if not 0) of simulated
    // time. It may sleep, to keep to real time. Returning false stops the run. May be NULL.
    bool (*tick)(void *user);
    void *user;
    uint64_t tick_ns;

    uint64_t failures; // failed expectations, each reported on standard error as it happens
};

enum script_outcome {
    SCRIPT_DONE,
    SCRIPT_STOPPED,   // by `tick` or `end_ns`; the diagnostic says where
    SCRIPT_STALLED,   // the device never became ready; with a diagnostic, and counted as a failure
    SCRIPT_TIMED_OUT, // a scenario's wait; reported already, and counted as a failure
    SCRIPT_FAILED     // a file could not be read or written, or time ran out; with a diagnostic
};

// Runs the statements added since the last call, and forgets them. No `repeat` may be open.
enum script_outcome script_run(struct script *script, struct script_runner *runner,
                               struct diagnostic *diagnostic);

// Refuses a script whose frames and busy waits take it past the limit on simulated time, by running
// it unseen on the fw engine. `settings` are all of the device's.
bool script_rehearse(struct script *script, const char *settings,
                     comseg *(*create)(const comseg_config *, comseg_error *),
                     struct diagnostic *diagnostic);

// Lets time pass as `wait` does. Returns false if `tick` or `end_ns` cut it short.
bool script_wait(const struct script_runner *runner, uint64_t ns);

#endif
