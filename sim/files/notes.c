#include "sim/files/notes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/files/diagnostic.h"

// A run gives each of its few kinds of note at most once.
enum { MAX_NOTES = 16 };

static const char *const rule_names[NOTE_RULE_COUNT] = {[NOTE_ENCODING] = "encoding",
                                                        [NOTE_WIRING] = "wiring",
                                                        [NOTE_CAPTURE] = "capture",
                                                        [NOTE_AVR] = "avr",
                                                        [NOTE_UNMODELLED] = "unmodelled"};

static bool allowed[NOTE_RULE_COUNT];
static comseg_violation notes[MAX_NOTES];
static size_t note_count;

const char *note_rule_name(size_t index) {
    return index < NOTE_RULE_COUNT ? rule_names[index] : NULL;
}

void notes_allow(const char *name) {
    for (enum note_rule rule = 0; rule < NOTE_RULE_COUNT; rule++)
        allowed[rule] |= strcmp(name, rule_names[rule]) == 0;
}

void note_input(enum note_rule rule, const char *file, uint64_t line, const char *format, ...) {
    comseg_violation note = {.rule = rule_names[rule], .line = line, .count = 1};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    if (!allowed[rule])
        complain(file, line, "%s: %s [%s]", rule == NOTE_UNMODELLED ? "warning" : "note",
                 note.message, note.rule);
    if (note_count < MAX_NOTES)
        notes[note_count++] = note;
}

const comseg_violation *notes_get(size_t index) {
    return index < note_count ? &notes[index] : NULL;
}
