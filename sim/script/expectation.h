// What the screen should show, from a .pbm or a .txt, and where it does not.
#ifndef SIM_SCRIPT_EXPECTATION_H
#define SIM_SCRIPT_EXPECTATION_H

#include <comseg.h>

#include "sim/input/diagnostic.h"
#include "sim/lib/chips.h"

struct expectation;

// Judges by the name alone.
bool expectation_suits(const char *path, const struct chip_spec *chip,
                       struct diagnostic *diagnostic);

// Returns NULL with a diagnostic. The path must outlive the expectation.
struct expectation *expectation_load(const char *path, const struct chip_spec *chip,
                                     struct diagnostic *diagnostic);
void expectation_free(struct expectation *expectation);

// Compares a settled device's frame. If the dots differ, time passes until they match or every
// blink phase has been seen.
bool expectation_met(const struct expectation *expectation, comseg *device,
                     struct diagnostic *mismatch);

#endif
