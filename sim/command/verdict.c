#include "sim/command/verdict.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "registers.h"
#include "sim/command/bugs.h"
#include "sim/files/memory.h"
#include "sim/files/notes.h"
#include "sim/files/words.h"
#include "sim/lib/inspect.h"
#include "sim/model/check/checker.h"

// The checker's, and then those of the notes on the input.
static const char *rule_name(size_t index) {
    return index < RULE_COUNT ? checker_rule_name(index) : note_rule_name(index - RULE_COUNT);
}

static bool is_rule(const char *name) {
    for (size_t rule = 0; note_rule_name(rule); rule++)
        if (strcmp(name, note_rule_name(rule)) == 0)
            return true;
    return checker_has_rule(name);
}

bool check_allowed_rules(const struct options *options, struct diagnostic *diagnostic) {
    for (size_t index = 0; index < options->allowed.count; index++) {
        const char *name = options->allowed.items[index];
        if (is_rule(name))
            continue;
        char *rules = copy_text("");
        for (size_t rule = 0; rule_name(rule); rule++)
            rules = append_word(rules, rule_name(rule));
        diagnose(diagnostic, NULL, 0, "--allow: unknown rule '%.40s'; the rules are%s", name,
                 rules);
        free(rules);
        return false;
    }
    return true;
}

static bool is_allowed(const struct options *options, const char *rule) {
    for (size_t index = 0; index < options->allowed.count; index++)
        if (strcmp(options->allowed.items[index], rule) == 0)
            return true;
    return false;
}

static const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

void judge_width(const comseg *device, const char *source) {
    if (setup_bus(device_setup(device))->wired & ~device_data_pins(device))
        note_input(NOTE_WIRING, source, 0,
                   "the chip starts four bits wide, but with eight wires each byte goes in one "
                   "strobe; set bus=4bit too");
}

bool judge_violations(const comseg *device, const struct options *options, const char *source) {
    if (options->strict && device_setup(device)->no_check)
        complain(source, 0, "warning: with check=0, --strict has no violation to fail on");
    bool passed = true;
    comseg_violation violation;
    for (size_t index = 0; comseg_get_violation(device, index, &violation) == COMSEG_OK; index++) {
        if (is_allowed(options, violation.rule))
            continue;
        passed = !options->strict;
        complain(source, violation.line, "%s: %s [%s] (%" PRIu64 " time%s, %sat %s)",
                 options->strict ? "error" : "warning", violation.message, violation.rule,
                 violation.count, plural(violation.count), violation.count == 1 ? "" : "first ",
                 format_time(violation.time_ns).text);
    }
    comseg_violation note;
    for (size_t index = 0; comseg_get_note(device, index, &note) == COMSEG_OK; index++)
        if (!is_allowed(options, note.rule))
            complain(source, note.line, "note: %s [%s]", note.message, note.rule);
    return passed;
}

bool judge_faults(comseg *device, struct elf_file *firmware) {
    comseg_stats stats = comseg_get_stats(device);
    uint32_t early = device_early_writes(device), overflowed = stats.lost_writes - early;
    if (stats.boot_failed)
        complain(NULL, 0, "the device did not boot: its firmware or settings are blank or corrupt");
    bool sound = judge_firmware(device, firmware);
    if (early)
        complain(NULL, 0,
                 "%" PRIu32
                 " lost write%s: the host wrote just after power-on, before the bus port "
                 "had opened. That is comseg's limit, not the datasheet's",
                 early, plural(early));
    if (overflowed)
        complain(NULL, 0,
                 "at least %" PRIu32 " lost write%s: the host ran more than %u bytes ahead of the "
                 "firmware and filled the write queue. That is comseg's limit, not the datasheet's",
                 overflowed, plural(overflowed), QUEUE_ENTRIES);
    if (stats.late_reads)
        complain(NULL, 0,
                 "at least %" PRIu32 " late read%s: the host read before the firmware had carried "
                 "out earlier writes. That read turnaround is comseg's limit, not the datasheet's",
                 stats.late_reads, plural(stats.late_reads));
    if (stats.late_rows)
        complain(NULL, 0,
                 "warning: at least %" PRIu32
                 " late row%s: glyphs could not be fetched at this row "
                 "rate. That is comseg's limit, not the datasheet's",
                 stats.late_rows, plural(stats.late_rows));
    return !stats.boot_failed && sound && !stats.lost_writes && !stats.late_reads;
}
