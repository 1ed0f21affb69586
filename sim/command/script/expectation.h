// What the screen should show, from a .png, a .pbm or a .txt, and where it does not.
#ifndef SIM_COMMAND_SCRIPT_EXPECTATION_H
#define SIM_COMMAND_SCRIPT_EXPECTATION_H

#include <comseg.h>

#include "sim/files/diagnostic.h"
#include "sim/model/frame.h"
#include "sim/model/setup.h"

struct expectation;

// Judges by the name alone.
bool expectation_suits(const char *path, const struct chip_spec *chip,
                       struct diagnostic *diagnostic);

// Returns NULL with a diagnostic. The path must outlive the expectation.
struct expectation *expectation_load(const char *path, const struct chip_spec *chip,
                                     struct diagnostic *diagnostic);
void expectation_free(struct expectation *expectation);

// Lets one frame pass, or returns false to end the search for a blink phase.
struct frame_waiter {
    bool (*wait)(void *user);
    void *user;
};

// Compares a settled device's frame. If the dots differ, time passes until they match or every
// blink phase has been seen: through `waiter`, unless that is NULL.
bool expectation_met(const struct expectation *expectation, comseg *device,
                     const struct frame_waiter *waiter, struct diagnostic *mismatch);

// Compares one frame that has no device, and so no text, with an expectation from a .png or .pbm.
bool expectation_shown(const struct expectation *expectation, const struct setup *setup,
                       const struct frame *frame, struct diagnostic *mismatch);

#endif
