// Keeps the reports, and hands them out under their rules' names.
#include "sim/model/check/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/model/check/checker.h"

#define RULE_NAME(id, name) name,
static const char *const rule_names[RULE_COUNT] = {RULES(RULE_NAME)};

#define SAVED struct moment
SAVED_TABLE(moment_saved, ALL(time_ns), ALL(line));
#undef SAVED
#define SAVED struct log_entry
SAVED_TABLE(log_entry_saved, MOMENT(first), ALL(count), ALL(wording), UP_TO(rule, 0xff),
            ALL(provisional), FIRST(message, sizeof MEMBER(message) - 1, '~'));
#undef SAVED
// Unused entries are there too, so that a chip's states all have one size.
#define SAVED struct log_list
SAVED_TABLE(log_list_saved, UP_TO(count, 0xff), PART(entries, log_entry_saved));

_Static_assert(RULE_COUNT <= COMSEG_MAX_VIOLATIONS, "every rule needs room for an entry");

// The entry that a report folds into, or NULL if it gets its own. Room is kept for the first
// report of every rule; when only that is left, a new wording joins its rule's last entry.
static struct log_entry *find_entry(struct log_list *list, unsigned rule, uint32_t wording) {
    struct log_entry *same_rule = NULL;
    uint64_t rules_seen = 0;
    for (struct log_entry *entry = list->entries; entry < list->entries + list->count; entry++) {
        if (entry->rule == rule && entry->wording == wording)
            return entry;
        if (entry->rule == rule)
            same_rule = entry;
        rules_seen |= 1ULL << entry->rule;
    }
    unsigned kept = RULE_COUNT - (unsigned)__builtin_popcountll(rules_seen);
    return list->count + kept < COMSEG_MAX_VIOLATIONS ? NULL : same_rule;
}

void log_report(struct log *log, struct moment moment, unsigned rule, const char *format, ...) {
    if (log->off || log->muted)
        return;
    struct log_list *list = (rule & AS_NOTE) || log->assumption ? &log->notes : &log->violations;
    rule &= ~AS_NOTE;
    uint32_t wording = fnv1a((const uint8_t *)format, strlen(format));
    if (log->cause)
        wording ^= fnv1a((const uint8_t *)log->cause, strlen(log->cause));
    struct log_entry *entry = find_entry(list, rule, wording);
    if (!entry) {
        entry = &list->entries[list->count++];
        *entry = (struct log_entry){.first = moment, .wording = wording, .rule = rule};
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(entry->message, sizeof entry->message, format, arguments);
        va_end(arguments);
        size_t advice = strcspn(entry->message, ";");
        if (log->assumption)
            snprintf(entry->message + advice, sizeof entry->message - advice,
                     ", if %s, as the replay assumes", log->assumption);
    }
    entry->count++;
    entry->provisional += log->provisional;
}

static void withdraw(struct log_list *list) {
    uint32_t kept = 0;
    for (struct log_entry *entry = list->entries; entry < list->entries + list->count; entry++) {
        entry->count -= entry->provisional;
        entry->provisional = 0;
        if (entry->count)
            memmove(&list->entries[kept++], entry, sizeof *entry);
    }
    list->count = kept;
}

void log_withdraw(struct log *log) {
    withdraw(&log->violations);
    withdraw(&log->notes);
}

void log_keep_notes(struct log *log, uint64_t rules) {
    for (uint32_t i = 0; i < log->notes.count; i++)
        if (rules >> log->notes.entries[i].rule & 1)
            log->notes.entries[i].provisional = 0;
}

comseg_result log_get(const struct log_list *list, size_t index, comseg_violation *report) {
    if (!report || index >= list->count)
        return COMSEG_INVALID;
    const struct log_entry *entry = &list->entries[index];
    *report = (comseg_violation){.rule = rule_names[entry->rule],
                                 .time_ns = entry->first.time_ns,
                                 .line = entry->first.line,
                                 .count = entry->count};
    memcpy(report->message, entry->message, sizeof entry->message - 1);
    return COMSEG_OK;
}

bool log_is_sound(const struct log_list *list) {
    if (list->count > COMSEG_MAX_VIOLATIONS)
        return false;
    uint64_t rules_seen = 0;
    for (const struct log_entry *entry = list->entries; entry < list->entries + list->count;
         entry++) {
        if (entry->rule >= RULE_COUNT)
            return false;
        rules_seen |= 1ULL << entry->rule;
    }
    return list->count + RULE_COUNT - __builtin_popcountll(rules_seen) <= COMSEG_MAX_VIOLATIONS;
}

// Format 1 has no notes.
void log_code(struct log *log, struct codec *codec) {
    codec_struct(codec, &log_list_saved, &log->violations);
    if (codec->version == 1)
        log->notes.count = 0;
    else
        codec_struct(codec, &log_list_saved, &log->notes);
    codec->bad |= !log_is_sound(&log->violations) || !log_is_sound(&log->notes);
}

const char *checker_rule_name(size_t index) {
    return index < RULE_COUNT ? rule_names[index] : NULL;
}

bool checker_has_rule(const char *name) {
    for (enum rule rule = 0; rule < RULE_COUNT; rule++)
        if (strcmp(name, rule_names[rule]) == 0)
            return true;
    return false;
}
