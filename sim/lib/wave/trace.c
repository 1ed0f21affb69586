// Keeps each signal's present value, so that the window can open with all of them known.
#include "sim/lib/wave/trace.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    NAME_BYTES = 256,
    TEXT_BYTES = 256,
    MAX_WIDTH = 64,
    SAMPLE_LEAD_NS = 1000, // more than a clock cycle, so values are fresh when the window opens
};

struct signal {
    char name[NAME_BYTES];
    enum signal_kind kind;
    unsigned width;
    unsigned number;       // in the file
    const uint8_t *source; // or NULL
    size_t size;
    uint8_t value[TEXT_BYTES];
};

// One byte of a followed signal. These lie together, since all are looked at on each clock edge.
struct watch {
    const uint8_t *source;
    uint8_t last;
    unsigned signal;
};

enum phase { DECLARING, BEFORE_WINDOW, IN_WINDOW, AFTER_WINDOW };

struct trace {
    const struct writer *writer;
    void *file;
    struct signal **signals;
    size_t count;
    bool out_of_memory;
    struct signal spare; // takes the place of those for which there was none
    struct watch *watches;
    size_t watch_count;
    enum phase phase;
    uint64_t from_ns, to_ns, now_ns;
    struct signal *pulse;
    uint64_t pulse_end_ns;
    uint64_t written_ns; // the last time in the file
};

struct trace *trace_open(const struct writer *writer, void *file, uint64_t from_ns,
                         uint64_t to_ns) {
    struct trace *trace = malloc(sizeof *trace);
    if (trace)
        *trace = (struct trace){.writer = writer, .file = file, .from_ns = from_ns, .to_ns = to_ns};
    return trace;
}

// ---- Declaring

static struct signal *new_signal(struct trace *trace) {
    struct signal **signals = realloc(trace->signals, (trace->count + 1) * sizeof(struct signal *));
    struct signal *signal = signals ? calloc(1, sizeof *signal) : NULL;
    trace->signals = signals ? signals : trace->signals;
    trace->out_of_memory |= !signal;
    return signal ? (trace->signals[trace->count++] = signal) : &trace->spare;
}

struct signal *trace_add(struct trace *trace, enum signal_kind kind, unsigned width,
                         const char *name, ...) {
    size_t size = kind == SIGNAL_TEXT   ? TEXT_BYTES
                  : kind == SIGNAL_REAL ? sizeof(double)
                                        : (width + CHAR_BIT - 1) / CHAR_BIT;
    struct signal *signal = new_signal(trace);
    signal->kind = kind;
    signal->width = kind == SIGNAL_REAL ? sizeof(double) * CHAR_BIT : width;
    signal->size = size;
    va_list arguments;
    va_start(arguments, name);
    vsnprintf(signal->name, sizeof signal->name, name, arguments);
    va_end(arguments);
    return signal;
}

void trace_follow(struct trace *trace, const char *name, unsigned width, const void *value) {
    struct signal *signal = trace_add(trace, SIGNAL_BITS, width, "%s", name);
    signal->source = value;
    memcpy(signal->value, value, signal->size);
}

static int by_name(const void *left, const void *right) {
    return strcmp((*(struct signal *const *)left)->name, (*(struct signal *const *)right)->name);
}

// Goes from the scope of one name to that of the next, and returns the next's last part.
static const char *change_scope(const struct trace *trace, const char *from, const char *to) {
    size_t shared = 0;
    for (size_t at = 0; from[at] && from[at] == to[at]; at++)
        if (from[at] == '.')
            shared = at + 1;
    for (const char *dot = from + shared; (dot = strchr(dot, '.')); dot++)
        trace->writer->leave_scope(trace->file);
    to += shared;
    for (const char *dot; (dot = strchr(to, '.')); to = dot + 1) {
        char scope[NAME_BYTES];
        snprintf(scope, sizeof scope, "%.*s", (int)(dot - to), to);
        trace->writer->enter_scope(trace->file, scope);
    }
    return to;
}

static void add_watches(struct trace *trace, const struct signal *signal) {
    for (size_t byte = 0; signal->source && byte < signal->size; byte++)
        trace->watches[trace->watch_count++] =
            (struct watch){signal->source + byte, signal->value[byte], signal->number};
}

bool trace_start(struct trace *trace, const char *comment, uint64_t time_ns) {
    trace->watches = calloc(trace->count * MAX_WIDTH / CHAR_BIT, sizeof(struct watch));
    if (!trace->watches || trace->out_of_memory)
        return false;
    trace->phase = BEFORE_WINDOW;
    trace->writer->begin(trace->file, comment);
    qsort(trace->signals, trace->count, sizeof(struct signal *), by_name);
    const char *previous = "";
    for (unsigned number = 0; number < trace->count; number++) {
        struct signal *signal = trace->signals[number];
        char name[NAME_BYTES + sizeof " [63:0]"];
        int length = snprintf(name, sizeof name, "%s", change_scope(trace, previous, signal->name));
        if (signal->kind == SIGNAL_BITS && signal->width > 1)
            snprintf(name + length, sizeof name - length, " [%u:0]", signal->width - 1);
        signal->number = number;
        trace->writer->declare(trace->file, number, name, signal->kind, signal->width);
        add_watches(trace, signal);
        previous = signal->name;
    }
    change_scope(trace, previous, "");
    if (trace->writer->end_declarations)
        trace->writer->end_declarations(trace->file);
    trace->now_ns = time_ns;
    return true;
}

bool trace_has(const struct trace *trace, const char *name, enum signal_kind *kind,
               unsigned *width) {
    for (size_t index = 0; index < trace->count; index++) {
        if (strcmp(trace->signals[index]->name, name) != 0)
            continue;
        *kind = trace->signals[index]->kind;
        *width = trace->signals[index]->width;
        return true;
    }
    return false;
}

// ---- Recording

static void write_time(struct trace *trace, uint64_t time_ns) {
    trace->writer->time(trace->file, time_ns);
    trace->written_ns = time_ns;
}

static void write_value(const struct trace *trace, const struct signal *signal) {
    if (signal->kind == SIGNAL_TEXT) {
        trace->writer->text(trace->file, signal->number, (const char *)signal->value);
    } else if (signal->kind == SIGNAL_REAL) {
        double value;
        memcpy(&value, signal->value, sizeof value);
        trace->writer->real(trace->file, signal->number, value);
    } else {
        char digits[MAX_WIDTH + 1];
        for (unsigned bit = 0; bit < signal->width; bit++)
            digits[signal->width - 1 - bit] =
                signal->value[bit / CHAR_BIT] >> bit % CHAR_BIT & 1 ? '1' : '0';
        digits[signal->width] = '\0';
        trace->writer->bits(trace->file, signal->number, digits);
    }
}

static void open_window(struct trace *trace, uint64_t time_ns) {
    trace->phase = IN_WINDOW;
    write_time(trace, time_ns);
    for (size_t index = 0; index < trace->count; index++)
        write_value(trace, trace->signals[index]);
}

static void close_window(struct trace *trace, uint64_t time_ns) {
    trace->phase = AFTER_WINDOW;
    if (time_ns > trace->written_ns)
        write_time(trace, time_ns);
}

static void move_to(struct trace *trace, uint64_t time_ns) {
    if (time_ns <= trace->now_ns)
        return;
    if (trace->phase == BEFORE_WINDOW && time_ns > trace->from_ns)
        open_window(trace, trace->from_ns > trace->now_ns ? trace->from_ns : trace->now_ns);
    if (trace->phase == IN_WINDOW && time_ns > trace->to_ns)
        close_window(trace, trace->to_ns);
    trace->now_ns = time_ns;
}

void trace_move_to(struct trace *trace, uint64_t time_ns) {
    if (trace->pulse && time_ns >= trace->pulse_end_ns) {
        move_to(trace, trace->pulse_end_ns);
        trace_number(trace, trace->pulse, 0);
        trace->pulse = NULL;
    }
    move_to(trace, time_ns);
}

static void record(struct trace *trace, const struct signal *signal) {
    if (trace->phase != IN_WINDOW)
        return;
    if (trace->now_ns > trace->written_ns)
        write_time(trace, trace->now_ns);
    write_value(trace, signal);
}

static void update(struct trace *trace, struct signal *signal, const uint8_t *value) {
    if (memcmp(signal->value, value, signal->size) == 0)
        return;
    memcpy(signal->value, value, signal->size);
    record(trace, signal);
}

void trace_number(struct trace *trace, struct signal *signal, uint64_t value) {
    uint8_t bytes[sizeof value];
    for (unsigned index = 0; index < sizeof bytes; index++)
        bytes[index] = value >> index * CHAR_BIT;
    update(trace, signal, bytes);
}

void trace_pulse(struct trace *trace, struct signal *signal, uint64_t end_ns) {
    trace_number(trace, signal, 1);
    trace->pulse = signal;
    trace->pulse_end_ns = end_ns;
}

void trace_real(struct trace *trace, struct signal *signal, double value) {
    update(trace, signal, (const uint8_t *)&value);
}

void trace_text(struct trace *trace, struct signal *signal, const char *text) {
    snprintf((char *)signal->value, signal->size, "%s", text);
    record(trace, signal);
}

void trace_sample(struct trace *trace, bool every_cycle) {
    if (trace->phase == AFTER_WINDOW ||
        (every_cycle && trace->now_ns + SAMPLE_LEAD_NS < trace->from_ns))
        return;
    const struct watch *end = trace->watches + trace->watch_count;
    for (struct watch *watch = trace->watches; watch < end; watch++) {
        if (*watch->source == watch->last)
            continue;
        watch->last = *watch->source;
        update(trace, trace->signals[watch->signal], trace->signals[watch->signal]->source);
    }
}

void trace_close(struct trace *trace, uint64_t time_ns) {
    trace_move_to(trace, time_ns);
    if (trace->phase == BEFORE_WINDOW) {
        // The run ended first: all that can be shown is how it ended.
        trace_sample(trace, false);
        open_window(trace, trace->now_ns);
    }
    if (trace->phase == IN_WINDOW)
        close_window(trace, trace->now_ns);
    for (size_t index = 0; index < trace->count; index++)
        free(trace->signals[index]);
    free(trace->signals);
    free(trace->watches);
    free(trace);
}
