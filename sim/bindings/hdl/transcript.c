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

// Prints a report that is new. Its entry's count is for the caller to set.
static comseg_violation *entry_for(struct transcript *transcript, const comseg_violation *report,
                                   bool is_note) {
    for (size_t i = 0; i < transcript->count; i++)
        if (strcmp(transcript->entries[i].report.message, report->message) == 0)
            return &transcript->entries[i].report;
    transcript_say(transcript, "%" PRIu64 " ns: %s: %s [%s]", report->time_ns,
                   is_note ? "note" : "violation", report->message, report->rule);
    transcript->entries = reserve(transcript->entries, &transcript->capacity, transcript->count + 1,
                                  sizeof *transcript->entries);
    transcript->entries[transcript->count] = (struct entry){*report, is_note};
    return &transcript->entries[transcript->count++].report;
}

void transcript_follow(struct transcript *transcript, const comseg *device) {
    comseg_violation report;
    for (size_t i = 0; comseg_get_violation(device, i, &report) == COMSEG_OK; i++) {
        comseg_violation *entry = entry_for(transcript, &report, false);
        if (report.count > entry->count)
            entry->count = report.count;
    }
    for (size_t i = 0; comseg_get_note(device, i, &report) == COMSEG_OK; i++)
        entry_for(transcript, &report, true);
}

void transcript_add(struct transcript *transcript, const char *rule, uint64_t time_ns,
                    const char *format, ...) {
    comseg_violation report = {.rule = rule, .time_ns = time_ns};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(report.message, sizeof report.message, format, arguments);
    va_end(arguments);
    entry_for(transcript, &report, false)->count++;
}

uint64_t transcript_violations(const struct transcript *transcript) {
    uint64_t total = 0;
    for (size_t i = 0; i < transcript->count; i++)
        total += transcript->entries[i].is_note ? 0 : transcript->entries[i].report.count;
    return total;
}

void transcript_count_repeats(const struct transcript *transcript) {
    for (size_t i = 0; i < transcript->count; i++) {
        const comseg_violation *report = &transcript->entries[i].report;
        if (!transcript->entries[i].is_note && report->count > 1)
            transcript_say(transcript, "%" PRIu64 " times in all, first at %" PRIu64 " ns [%s]",
                           report->count, report->time_ns, report->rule);
    }
}
