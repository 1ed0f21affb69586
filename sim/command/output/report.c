#include "sim/command/output/report.h"

#include <cJSON.h>
#include <inttypes.h>
#include <stdlib.h>

#include "sim/files/memory.h"
#include "sim/files/notes.h"
#include "sim/lib/inspect.h"

// cJSON's own numbers are doubles, and it prints the large ones with an exponent.
static void add_count(cJSON *object, const char *key, uint64_t count) {
    char digits[sizeof "18446744073709551615"];
    snprintf(digits, sizeof digits, "%" PRIu64, count);
    cJSON_AddRawToObject(object, key, digits);
}

// cJSON would pass on bytes that are not UTF-8.
static void add_text(cJSON *object, const char *key, const char *text) {
    struct diagnostic escaped;
    cJSON_AddStringToObject(object, key, escape_text(escaped.text, sizeof escaped.text, text));
}

static void add_measure(cJSON *object, const char *key, bool applies, double value) {
    cJSON_AddItemToObject(object, key, applies ? cJSON_CreateNumber(value) : cJSON_CreateNull());
}

static void add_stats(cJSON *report, comseg *device) {
    comseg_stats stats = comseg_get_stats(device);
    add_count(report, "sim_time_ns", comseg_now(device));
    add_count(report, "cycles", stats.cycles);
    add_count(report, "skipped_cycles", device_insight(device).skipped_cycles);
    add_count(report, "frames", stats.frames);
    add_count(report, "frame_period_ns", stats.frame_period_ns);
    cJSON_AddBoolToObject(report, "scanning", stats.scanning);
    add_count(report, "lost_writes", stats.lost_writes);
    add_count(report, "late_reads", stats.late_reads);
    add_count(report, "late_rows", stats.late_rows);
    add_count(report, "glitches", stats.glitches);
    add_count(report, "queue_peak", device_insight(device).queue_peak);
    add_count(report, "restarts", stats.restarts);
    add_count(report, "traps", stats.traps);
    cJSON_AddBoolToObject(report, "boot_failed", stats.boot_failed);
}

static void add_drive(cJSON *report, comseg *device) {
    bool lcd = !device_setup(device)->chip->vfd;
    comseg_drive drive = comseg_get_drive(device);
    add_measure(report, "on_off_ratio", lcd, drive.on_off_ratio);
    add_measure(report, "dc_imbalance", lcd, drive.dc_imbalance);
    add_measure(report, "vlcd", lcd, drive.vlcd);
    add_measure(report, "luminance", !lcd, drive.luminance);
}

static void add_entry(cJSON *list, const comseg_violation *violation) {
    cJSON *entry = cJSON_CreateObject();
    add_text(entry, "rule", violation->rule);
    add_count(entry, "time_ns", violation->time_ns);
    add_count(entry, "line", violation->line);
    add_count(entry, "count", violation->count);
    add_text(entry, "message", violation->message);
    cJSON_AddItemToArray(list, entry);
}

static cJSON *add_list(cJSON *report, const char *key, const comseg *device,
                       comseg_result (*get)(const comseg *, size_t, comseg_violation *)) {
    cJSON *list = cJSON_AddArrayToObject(report, key);
    comseg_violation violation;
    for (size_t index = 0; get(device, index, &violation) == COMSEG_OK; index++)
        add_entry(list, &violation);
    return list;
}

struct atomic_file *write_report(const char *path, comseg *device, const char *source,
                                 struct diagnostic *diagnostic) {
    struct atomic_file *file = atomic_open(path, diagnostic);
    if (!file)
        return NULL;
    cJSON_InitHooks(&(cJSON_Hooks){allocate, free});
    cJSON *report = cJSON_CreateObject();
    add_text(report, "version", comseg_version());
    add_text(report, "input", source);
    add_text(report, "chip", comseg_chip(device));
    add_text(report, "engine", comseg_get_engine(device) == COMSEG_ENGINE_RTL ? "rtl" : "fw");
    add_stats(report, device);
    add_drive(report, device);
    add_list(report, "violations", device, comseg_get_violation);
    cJSON *notes = add_list(report, "notes", device, comseg_get_note);
    for (size_t index = 0; notes_get(index); index++)
        add_entry(notes, notes_get(index));

    char *text = cJSON_Print(report);
    fprintf(atomic_stream(file), "%s\n", text);
    cJSON_free(text);
    cJSON_Delete(report);
    return atomic_flush_or_discard(file, diagnostic);
}
