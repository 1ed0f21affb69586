// Carries out a scenario's statements. The microcontroller never stands still, so where a bus
// script would settle the device, these let both run until the one has finished writing.
#include <stdlib.h>
#include <string.h>

#include "sim/command/output/frame_file.h"
#include "sim/command/script/run.h"
#include "sim/lib/inspect.h"

#define LOOK_EVERY_NS NS_PER_MS

enum {
    // After this long with no access the program has done, and a whole frame has begun since.
    RESTING_FRAMES = 3,
    MOST_SETTLING_FRAMES = 8,
};

// The UART's line is taken to be idle after this and two bytes' time.
#define SERIAL_PAUSE_NS (20 * NS_PER_MS)
#define LONGEST_REPLY_NS NS_PER_SECOND

static uint64_t frames_ns(const struct run *run, uint64_t frames) {
    comseg_stats stats = comseg_get_stats(run->device);
    return duration_ns((struct duration){frames, true},
                       stats.scanning && stats.frame_period_ns
                           ? stats.frame_period_ns
                           : device_setup(run->device)->chip->frame_ns);
}

static enum script_outcome wait_ns(const struct run *run, uint64_t ns) {
    return script_wait(run->runner, ns) ? SCRIPT_DONE : SCRIPT_STOPPED;
}

static enum script_outcome wait_until(struct run *run, bool (*is_met)(struct run *run),
                                      uint64_t most_ns) {
    uint64_t end_ns = later_by(comseg_now(run->device), most_ns);
    while (!is_met(run)) {
        uint64_t now = comseg_now(run->device);
        if (now >= end_ns)
            return SCRIPT_TIMED_OUT;
        if (!script_wait(run->runner, earlier_of(LOOK_EVERY_NS, end_ns - now)))
            return is_met(run) ? SCRIPT_DONE : SCRIPT_STOPPED;
    }
    return SCRIPT_DONE;
}

// ---- The panel

static bool has_text(struct run *run) {
    return shows_text(run);
}

static bool is_settled(struct run *run) {
    uint64_t accessed_ns = run->runner->host->accessed_ns;
    return accessed_ns == COMSEG_NEVER ||
           (comseg_now(run->device) - accessed_ns >= frames_ns(run, RESTING_FRAMES) &&
            !device_insight(run->device).frame_lags);
}

static bool has_text_or_is_settled(struct run *run) {
    return shows_text(run) || is_settled(run);
}

struct blink_search {
    struct run *run;
    char *text; // the panel's, when it began
};

// What the firmware writes later must not pass for a blink phase.
static bool wait_for_blink(void *user) {
    const struct blink_search *search = user;
    if (!script_wait(search->run->runner, frames_ns(search->run, 1)))
        return false;
    char *text = copy_frame_text(search->run->device);
    bool same = strcmp(text, search->text) == 0;
    free(text);
    return same;
}

static enum script_outcome use_settled_frame(struct run *run) {
    enum script_outcome outcome = wait_until(
        run, run->statement->kind == DO_EXPECT_TEXT ? has_text_or_is_settled : is_settled,
        frames_ns(run, MOST_SETTLING_FRAMES));
    if (outcome == SCRIPT_STOPPED) { // and so nothing more will be written
        comseg_settle(run->device);
        return use_frame(run, NULL);
    }
    struct blink_search search = {run, copy_frame_text(run->device)};
    outcome = use_frame(run, &(struct frame_waiter){wait_for_blink, &search});
    free(search.text);
    return outcome;
}

// ---- The UART

// Moves `run->uart_place` on, to where the statement's bytes are or could yet be.
static bool has_sent(struct run *run) {
    const struct byte_list *sent = &run->runner->host->line->sent;
    for (size_t size = run->statement->size; run->uart_place + size <= sent->count;
         run->uart_place++)
        if (memcmp(sent->bytes + run->uart_place, run->bytes, size) == 0)
            return true;
    return false;
}

static bool has_taken_all(struct run *run) {
    return !serial_line_waiting(run->runner->host->line);
}

// As wait_until(), but it also gives up when no byte moves.
static enum script_outcome follow_line(struct run *run, bool (*is_met)(struct run *run),
                                       bool either_way) {
    const struct serial_line *line = run->runner->host->line;
    uint64_t end_ns = either_way ? comseg_now(run->device) + LONGEST_REPLY_NS : COMSEG_NEVER;
    for (;;) {
        size_t taken = line->taken, sent = line->sent.count;
        enum script_outcome outcome = wait_until(run, is_met, SERIAL_PAUSE_NS + 2 * line->byte_ns);
        bool moved = line->taken != taken || (either_way && line->sent.count != sent);
        if (outcome != SCRIPT_TIMED_OUT || !moved || comseg_now(run->device) >= end_ns)
            return outcome;
    }
}

enum { MOST_QUOTED = 100 };

struct quoted {
    char text[sizeof "...\"\"" + MOST_QUOTED * (sizeof "\\xNN" - 1)];
};

// The last of some bytes, as a scenario would spell them.
static struct quoted quote(const uint8_t *bytes, size_t count) {
    static const char special[] = "\r\n\t\"\\", letters[] = "rnt\"\\";
    struct quoted quoted;
    size_t start = count > MOST_QUOTED ? count - MOST_QUOTED : 0;
    char *end = stpcpy(quoted.text, start ? "...\"" : "\"");
    for (size_t index = start; index < count; index++) {
        const char *found = bytes[index] ? strchr(special, bytes[index]) : NULL;
        bool plain = bytes[index] >= ' ' && bytes[index] <= '~';
        end += snprintf(end, sizeof "\\xNN",
                        found   ? "\\%c"
                        : plain ? "%c"
                                : "\\x%02X",
                        found ? letters[found - special] : bytes[index]);
    }
    stpcpy(end, "\"");
    return quoted;
}

static struct quoted quote_sent(const struct run *run) {
    const struct byte_list *sent = &run->runner->host->line->sent;
    return quote(sent->bytes, sent->count);
}

static enum script_outcome type(struct run *run) {
    const struct scenario_host *host = run->runner->host;
    host->type(host->user, run->bytes, run->statement->size);
    return follow_line(run, has_taken_all, false) == SCRIPT_STOPPED ? SCRIPT_STOPPED : SCRIPT_DONE;
}

static enum script_outcome expect_uart(struct run *run) {
    run->uart_place = 0;
    enum script_outcome outcome = follow_line(run, has_sent, true);
    if (outcome != SCRIPT_TIMED_OUT)
        return outcome;
    if (!run->runner->unchecked && fails_anew(run))
        complain(run->script->name, run->statement->line, "expected %s, but the UART has sent %s",
                 quote(run->bytes, run->statement->size).text, quote_sent(run).text);
    return SCRIPT_DONE;
}

// ---- Statements

static enum script_outcome await(struct run *run) {
    const struct statement *statement = run->statement;
    bool for_text = statement->kind == DO_WAIT_TEXT;
    run->uart_place = run->uart_seen;
    enum script_outcome outcome =
        wait_until(run, for_text ? has_text : has_sent, statement->number);
    if (!for_text)
        run->uart_seen = run->uart_place + statement->size;
    if (outcome != SCRIPT_TIMED_OUT)
        return outcome;
    run->runner->failures++;
    if (for_text)
        complain(run->script->name, statement->line,
                 "timed out: \"%.400s\" did not appear within %s. The panel shows:",
                 (const char *)run->bytes, format_time(statement->number).text);
    else
        complain(run->script->name, statement->line,
                 "timed out: %s did not come within %s. The UART has sent %s",
                 quote(run->bytes, statement->size).text, format_time(statement->number).text,
                 quote_sent(run).text);
    print_screen(run->device);
    return outcome;
}

enum script_outcome scenario_carry_out(struct run *run) {
    const struct scenario_host *host = run->runner->host;
    const struct statement *statement = run->statement;
    switch (statement->kind) {
    case DO_WAIT_TIME:
        return wait_ns(run, statement->number);
    case DO_WAIT_FRAMES:
        return wait_ns(run, frames_ns(run, statement->number));
    case DO_WAIT_TEXT:
    case DO_WAIT_UART:
        return await(run);
    case DO_UART:
        return type(run);
    case DO_EXPECT_UART:
        return expect_uart(run);
    case DO_PIN:
        host->drive_pin(host->user, statement->number, (enum pin_drive)run->bytes[0]);
        return SCRIPT_DONE;
    case DO_ADC:
        host->set_voltage(host->user, run->bytes[0], (unsigned)statement->number);
        return SCRIPT_DONE;
    default:
        return use_settled_frame(run);
    }
}
