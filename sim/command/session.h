// One run of one device: creates it from the options, records it, and gives the verdict.
#ifndef SIM_COMMAND_SESSION_H
#define SIM_COMMAND_SESSION_H

#include "sim/command/options.h"
#include "sim/command/script/runner.h"

struct session;

struct session_plan {
    const char *source;     // the input's name, for violations; must outlive the session
    const char *chip;       // what the input names, or NULL; --chip wins
    const char *settings;   // what the input sets, or NULL; --set wins
    bool sends_bytes;       // the built-in host drives the pins
    bool saves_what_it_can; // the run cannot be repeated, so no failed output holds back another
    bool cold;              // start at power-on
    bool quiet;             // show neither the picture nor progress on the terminal
    bool has_no_result;     // if no flag asks for one either, the screen is printed even to a pipe
    uint64_t expected_ns;   // about how long the run will be, for progress; 0 if not known

    // Gets the new device before anything records it. May be NULL.
    bool (*power_up)(void *user, comseg *device, struct diagnostic *diagnostic);
    // Called if the last frame is blank, before the report is written. May be NULL.
    void (*explain_blank)(void *user);
    void *user;
};

// Checks all of SESSION_FLAGS before it starts anything. Returns NULL with a diagnostic. `options`
// must outlive the session. The engine is rtl unless options->engine or the build says otherwise.
struct session *session_open(const struct options *options, const struct session_plan *plan,
                             struct diagnostic *diagnostic);

// The device, and a runner for scripts on it. Its tick is session_tick(), and session_finish()
// counts its failures. The caller may change its fields.
struct script_runner *session_runner(struct session *session);

// Call it with the session between steps of the run, to update the --live window. Returns false
// once the user has closed that, and the run should end.
bool session_tick(void *user);

// Lets the queue drain and one more frame be scanned; writes the outputs and the report; draws the
// picture on a terminal; checks --expect; prints violations and faults. Frees the session and
// returns the exit status.
int session_finish(struct session *session);

// After bad input: frees the session, leaving every output file as it was.
void session_abandon(struct session *session);

#endif
