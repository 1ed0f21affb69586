#include "sim/command/capture/script_writer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/command/guard.h"
#include "sim/files/duration.h"
#include "sim/files/memory.h"
#include "sim/files/words.h"
#include "sim/lib/inspect.h"
#include "sim/model/utf8.h"

// A shorter pause is the driver's own pace, which `pace normal` stands in for.
#define PAUSE_NS NS_PER_MS
#define I2C_PAUSE_NS (3 * NS_PER_MS)

enum { LINE_BYTES = 16, MOST_READ_BYTES = 4096, COMMENT_COLUMN = 14 };

struct script_writer {
    FILE *stream;
    const comseg *source;
    struct setup setup;
    // Runs the script as it is written, to learn how long a wait keeps it in step with the source.
    comseg *rehearsal;
    uint64_t last_ns; // of the source's last transfer
    bool in_reset;

    comseg_transfer_kind kind; // of the bytes that wait for their statement to end
    size_t count;
    uint8_t bytes[MOST_READ_BYTES];
    char text[LINE_BYTES * UTF8_MAX_BYTES + 1]; // the characters that they have completed
};

static bool has_four_wires(const struct script_writer *writer) {
    return setup_bus(&writer->setup)->wired == 0xf0;
}

// ---- Statements

static void start_comment(const struct script_writer *writer, int column) {
    fprintf(writer->stream, "%*s# ", column < COMMENT_COLUMN ? COMMENT_COLUMN - column : 2, "");
}

static void put_command(struct script_writer *writer, uint8_t byte, const char *comment) {
    start_comment(writer, fprintf(writer->stream, "cmd %02X", byte));
    fprintf(writer->stream, "%s\n", comment);
    comseg_command(writer->rehearsal, &byte, 1);
}

static void put_nibble(struct script_writer *writer, const comseg_transfer *transfer,
                       const char *comment) {
    uint8_t nibble = transfer->byte >> 4;
    start_comment(writer,
                  transfer->kind == COMSEG_READ_DATA
                      ? fprintf(writer->stream, "nibble read")
                      : fprintf(writer->stream, "nibble %s%X",
                                transfer->kind == COMSEG_WRITE_DATA ? "data " : "", nibble));
    fprintf(writer->stream, "%s\n", comment);
    device_nibble(writer->rehearsal, transfer->kind, nibble);
}

static void put_data(struct script_writer *writer) {
    int column = fprintf(writer->stream, "data");
    for (size_t index = 0; index < writer->count; index++)
        column += fprintf(writer->stream, " %02X", writer->bytes[index]);
    if (*writer->text) {
        start_comment(writer, column);
        fprintf(writer->stream, "\"%s\"", writer->text);
    }
    *writer->text = '\0';
    fputc('\n', writer->stream);
    comseg_data(writer->rehearsal, writer->bytes, writer->count);
}

static void end_statement(struct script_writer *writer) {
    if (writer->count && writer->kind == COMSEG_WRITE_DATA) {
        put_data(writer);
    } else if (writer->count) {
        fprintf(writer->stream, "read %zu\n", writer->count);
        comseg_read(writer->rehearsal, writer->bytes, writer->count);
    }
    writer->count = 0;
}

// Ending a statement ends the selection, and on the NJU6645 that would break a pair or a read.
static bool may_end_statement(const struct script_writer *writer) {
    return !writer->setup.chip->data_in_pairs || !writer->count ||
           (writer->kind == COMSEG_WRITE_DATA && writer->count % 2 == 0);
}

static void keep_in_step(struct script_writer *writer, uint64_t time_ns) {
    bool paused =
        time_ns - writer->last_ns >= (writer->setup.backpack.fitted ? I2C_PAUSE_NS : PAUSE_NS);
    writer->last_ns = time_ns;
    if (!paused || !may_end_statement(writer))
        return;
    end_statement(writer);
    uint64_t now = comseg_now(writer->rehearsal);
    uint64_t us = time_ns > now ? (time_ns - now) / NS_PER_US : 0;
    if (!us)
        return;
    fprintf(writer->stream, "wait %s\n", format_time(us * NS_PER_US).text);
    comseg_advance(writer->rehearsal, us * NS_PER_US);
}

static void follow_backlight(struct script_writer *writer) {
    bool on = comseg_backlight(writer->source);
    if (on == comseg_backlight(writer->rehearsal))
        return;
    end_statement(writer);
    fprintf(writer->stream, "backlight %s\n", on ? "on" : "off");
    comseg_set_backlight(writer->rehearsal, on);
}

// ---- Transfers

// A script moves a byte in as many strobes as its wiring needs, whatever the chip's mode is.
static bool is_lone_nibble(const struct script_writer *writer) {
    return has_four_wires(writer) && device_data_pins(writer->rehearsal) == 0xff;
}

static void add_command(struct script_writer *writer, uint8_t byte, const char *meaning) {
    uint8_t wide = bus_keep_width(setup_bus(&writer->setup), byte);
    if (wide != byte && !has_four_wires(writer))
        put_command(writer, wide, "Set function; the source went to 4 bits here");
    else
        put_command(writer, byte, meaning);
}

// A meaning has its character, if any, in single quotes.
static void add_character(struct script_writer *writer, const char *meaning) {
    const char *first = strstr(meaning, " '"), *last = strrchr(meaning, '\'');
    size_t used = strlen(writer->text);
    if (first && last > first + 2)
        snprintf(writer->text + used, sizeof writer->text - used, "%.*s", (int)(last - first - 2),
                 first + 2);
}

static void add_byte(struct script_writer *writer, const comseg_transfer *transfer,
                     const char *meaning) {
    if (transfer->kind == COMSEG_WRITE_DATA)
        add_character(writer, meaning);
    writer->kind = transfer->kind;
    writer->bytes[writer->count++] = transfer->byte;
    if (writer->count == (writer->kind == COMSEG_WRITE_DATA ? LINE_BYTES : MOST_READ_BYTES))
        end_statement(writer);
}

void script_writer_add(struct script_writer *writer, const comseg_transfer *transfer,
                       const char *meaning) {
    comseg_transfer_kind kind = transfer->kind;
    if (kind == COMSEG_DESELECT && !may_end_statement(writer))
        end_statement(writer);
    if (kind == COMSEG_RESET_END)
        writer->in_reset = false;
    // A status read changes nothing, and `pace normal` does its own waiting.
    if (writer->in_reset || kind == COMSEG_DESELECT || kind == COMSEG_READ_STATUS ||
        kind == COMSEG_RESET_END)
        return;

    if (kind != writer->kind)
        end_statement(writer);
    keep_in_step(writer, transfer->time_ns);
    follow_backlight(writer);
    if (kind == COMSEG_RESET_BEGIN) {
        writer->in_reset = true;
        fputs("reset\n", writer->stream);
        comseg_reset(writer->rehearsal);
    } else if (is_lone_nibble(writer)) {
        put_nibble(writer, transfer, meaning);
    } else if (kind == COMSEG_WRITE_COMMAND) {
        add_command(writer, transfer->byte, meaning);
    } else {
        add_byte(writer, transfer, meaning);
    }
}

struct script_writer *script_writer_new(FILE *stream, const comseg *device, const char *settings) {
    struct script_writer *writer = allocate(sizeof *writer);
    writer->stream = stream;
    writer->source = device;
    writer->setup = *device_setup(device);
    char *words = copy_text(settings);
    if (!has_four_wires(writer) && device_data_pins(device) == 0xf0)
        words = append_word(words, "init=8bit");
    fprintf(stream, "chip %s\nset %s\n\n", comseg_chip(device), skip_spaces(words));
    const comseg_config config = {.size = sizeof config,
                                  .chip = comseg_chip(device),
                                  .settings = words,
                                  .engine = COMSEG_ENGINE_FW};
    // On fw the source's device has the guard, and meets each of the firmware's bugs first.
    bool guarded = comseg_get_engine(device) != COMSEG_ENGINE_FW;
    writer->rehearsal = (guarded ? create_guarded : comseg_create_from)(&config, NULL);
    free(words);
    if (writer->rehearsal)
        return writer;
    free(writer);
    return NULL;
}

void script_writer_end(struct script_writer *writer, uint64_t time_ns) {
    end_statement(writer);
    follow_backlight(writer);
    keep_in_step(writer, time_ns);
}

void script_writer_free(struct script_writer *writer) {
    if (writer)
        comseg_destroy(writer->rehearsal);
    free(writer);
}
