// Notes on how the input was read, as the checker's are on what it says. They belong to the
// process, since most come before there is a device.
#ifndef SIM_FILES_NOTES_H
#define SIM_FILES_NOTES_H

#include <comseg.h>

enum note_rule {
    NOTE_ENCODING,
    NOTE_WIRING,
    NOTE_CAPTURE,
    NOTE_AVR,
    NOTE_UNMODELLED,
    NOTE_RULE_COUNT
};

// NULL past the last.
const char *note_rule_name(size_t index);

// Notes with this rule are then kept but not printed. Any other name is passed over.
void notes_allow(const char *name);

// Prints "FILE:LINE: note: message [rule]", and keeps it for the report. What is unmodelled
// casts doubt on the whole run, and is called a warning.
__attribute__((format(printf, 4, 5))) void note_input(enum note_rule rule, const char *file,
                                                      uint64_t line, const char *format, ...);

// NULL past the last.
const comseg_violation *notes_get(size_t index);

#endif
