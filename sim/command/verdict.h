// What went wrong in a run, on standard error: the host's violations and the device's own faults.
#ifndef SIM_COMMAND_VERDICT_H
#define SIM_COMMAND_VERDICT_H

#include "sim/command/options.h"
#include "sim/files/elf_file.h"

// Refuses an --allow that names no rule.
bool check_allowed_rules(const struct options *options, struct diagnostic *diagnostic);

// Before the built-in host sends anything: notes wiring that is wider than the chip starts.
void judge_width(const comseg *device, const char *source);

// Prints those that --allow does not name. Returns false if --strict makes that a failure.
bool judge_violations(const comseg *device, const struct options *options, const char *source);

// Returns false for a failed boot, a trap, a hung core, a lost write or a late read. `firmware`
// names the function that trapped, and may be NULL.
bool judge_faults(comseg *device, struct elf_file *firmware);

#endif
