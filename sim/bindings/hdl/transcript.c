#include "sim/bindings/hdl/transcript.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/files/diagnostic.h"
#include "sim/files/memory.h"

struct entry {
    comseg_violation report;
    bool is_note;
    bool is_added; // by transcript_add()
};

static void print_line(const char *line) {
    puts(line);
}

void (*transcript_print)(const char *line) = print_line;

void transcript_say(const struct transcript *transcript, const char *format, ...) {
    struct diagnostic words, line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words.text, sizeof words.text, format, arguments);
    va_end(arguments);
    diagnose(&line, transcript->name, 0, "%s", words.text);
    transcript_print(line.text);
}

// Prints a report that is new, or that was only a note. Its count is for the caller to raise.
static struct entry *entry_for(struct transcript *transcript, const comseg_violation *report,
                               bool is_note) {
    for (size_t i = 0; i < transcript->count; i++) {
        struct entry *entry = &transcript->entries[i];
        if ((is_note || !entry->is_note) && strcmp(entry->report.message, report->message) == 0)
            return entry;
    }
    transcript_say(transcript, "%" PRIu64 " ns: %s: %s [%s]", report->time_ns,
                   is_note ? "note" : "violation", report->message, report->rule);
    transcript->entries = reserve(transcript->entries, &transcript->capacity, transcript->count + 1,
                                  sizeof *transcript->entries);
    struct entry *entry = &transcript->entries[transcript->count++];
    *entry = (struct entry){.report = *report, .is_note = is_note};
    entry->report.count = 0;
    return entry;
}

void transcript_advise(struct transcript *transcript, const comseg *device) {
    comseg_violation report;
    for (size_t i = 0; comseg_get_violation(device, i, &report) == COMSEG_OK; i++)
        entry_for(transcript, &report, true);
    for (size_t i = 0; comseg_get_note(device, i, &report) == COMSEG_OK; i++)
        entry_for(transcript, &report, true);
}

void transcript_follow(struct transcript *transcript, const comseg *device) {
    for (size_t i = 0; i < transcript->count; i++)
        if (!transcript->entries[i].is_added)
            transcript->entries[i].report.count = 0;
    comseg_violation report;
    for (size_t i = 0; comseg_get_violation(device, i, &report) == COMSEG_OK; i++)
        entry_for(transcript, &report, false)->report.count += report.count;
    transcript_advise(transcript, device);
}

void transcript_add(struct transcript *transcript, const char *rule, uint64_t time_ns,
                    const char *format, ...) {
    comseg_violation report = {.rule = rule, .time_ns = time_ns};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(report.message, sizeof report.message, format, arguments);
    va_end(arguments);
    struct entry *entry = entry_for(transcript, &report, false);
    entry->is_added = true;
    entry->report.count++;
}

uint64_t transcript_violations(const struct transcript *transcript) {
    uint64_t total = 0;
    for (size_t i = 0; i < transcript->count; i++)
        total += transcript->entries[i].report.count;
    return total;
}

void transcript_count_repeats(const struct transcript *transcript) {
    for (size_t i = 0; i < transcript->count; i++) {
        const comseg_violation *report = &transcript->entries[i].report;
        if (report->count > 1)
            transcript_say(transcript, "%" PRIu64 " times in all, first at %" PRIu64 " ns [%s]",
                           report->count, report->time_ns, report->rule);
    }
}
