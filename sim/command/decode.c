// comseg decode: an input as a timed list of named commands, or as a bus script.
#include <inttypes.h>
#include <stdlib.h>

#include "sim/command/avr/avr.h"
#include "sim/command/capture/capture.h"
#include "sim/command/capture/script_writer.h"
#include "sim/command/output/transfer_text.h"
#include "sim/command/run_input.h"
#include "sim/command/subcommand.h"
#include "sim/files/atomic_file.h"
#include "sim/files/memory.h"
#include "sim/files/words.h"

struct decoder {
    const struct options *options;
    const struct capture *capture; // or NULL

    // A driver that polls the busy flag would fill the list, so equal status reads are folded.
    comseg_transfer last;
    uint64_t repeats;

    struct atomic_file *script_file; // NULL for a list
    struct script_writer *writer;
};

// ---- The list

static void print_time(uint64_t ns) {
    printf("%4" PRIu64 ".%09" PRIu64 " s  ", ns / NS_PER_SECOND, ns % NS_PER_SECOND);
}

static void print_repeats(struct decoder *decoder) {
    if (!decoder->repeats)
        return;
    print_time(decoder->last.time_ns);
    printf("status %02X  the same, %" PRIu64 " more time%s\n", decoder->last.byte, decoder->repeats,
           decoder->repeats == 1 ? "" : "s");
    decoder->repeats = 0;
}

static void print_transfer(const struct decoder *decoder, const comseg_transfer *transfer,
                           const char *meaning) {
    print_time(transfer->time_ns);
    fputs(format_transfer(transfer, meaning).text, stdout);
    if (decoder->capture && capture_answer_differs(decoder->capture, transfer))
        printf(" (the capture has %02X)", transfer->host_byte);
    putchar('\n');
}

static void list_transfer(void *user, const comseg_transfer *transfer, const char *meaning) {
    struct decoder *decoder = user;
    if (transfer->kind == COMSEG_DESELECT && !transfer->partial)
        return;
    const comseg_transfer *last = &decoder->last;
    if (transfer->kind == COMSEG_READ_STATUS && last->kind == COMSEG_READ_STATUS &&
        transfer->byte == last->byte && transfer->host_byte == last->host_byte) {
        decoder->repeats++;
    } else {
        print_repeats(decoder);
        print_transfer(decoder, transfer, meaning);
    }
    decoder->last = *transfer;
}

// ---- The run

static void write_transfer(void *user, const comseg_transfer *transfer, const char *meaning) {
    script_writer_add(user, transfer, meaning);
}

static void on_started(void *user, comseg *device, const char *own_settings,
                       const struct capture *capture) {
    struct decoder *decoder = user;
    decoder->capture = capture;
    comseg_observer observer = {.user = decoder, .transfer = list_transfer};
    if (decoder->script_file) {
        char *settings = options_settings(decoder->options, own_settings);
        decoder->writer = script_writer_new(atomic_stream(decoder->script_file), device, settings);
        free(settings);
        if (!decoder->writer)
            return;
        observer = (comseg_observer){.user = decoder->writer, .transfer = write_transfer};
    }
    comseg_observe(device, &observer);
}

static void on_ended(void *user, comseg *device) {
    struct decoder *decoder = user;
    print_repeats(decoder);
    if (decoder->writer)
        script_writer_end(decoder->writer, comseg_now(device));
}

// Moves the one FILE.bus out of `options->outputs`, whose items are replaced by a new array.
static bool take_script_path(struct options *options, const char **path,
                             struct diagnostic *diagnostic) {
    struct text_list given = options->outputs;
    options->outputs = (struct text_list){allocate((given.count + 1) * sizeof(char *)), 0};
    *path = options->script ? "-" : NULL;
    for (size_t index = 0; index < given.count; index++) {
        if (!has_extension(given.items[index], ".bus"))
            options->outputs.items[options->outputs.count++] = given.items[index];
        else if (*path)
            return diagnose(diagnostic, NULL, 0, "give only one of --script and -o FILE.bus");
        else
            *path = given.items[index];
    }
    if (*path && options->report && atomic_same_target(*path, options->report))
        return diagnose(diagnostic, *path, 0, "the report and the script would both be saved here");
    if (*path && !capture_recognises(options->operand) && !avr_host_recognises(options->operand))
        return diagnose(diagnostic, options->operand, 0,
                        "this is a bus script already; only a capture or AVR firmware is written "
                        "out as one");
    return true;
}

static int decode(const struct options *options, const char *script_path,
                  struct diagnostic *diagnostic) {
    struct decoder decoder = {.options = options};
    if (script_path && !(decoder.script_file = atomic_open(script_path, diagnostic)))
        return STATUS_BAD_INPUT;
    const struct run_style style = {
        .listing = true, .started = on_started, .ended = on_ended, .user = &decoder};
    int status = run_input(options, &style);
    if (script_path && status != STATUS_BAD_INPUT && !decoder.writer) {
        diagnose(diagnostic, script_path, 0, "there is no memory to write it");
        status = STATUS_BAD_INPUT;
    }
    script_writer_free(decoder.writer);
    if (status == STATUS_BAD_INPUT)
        atomic_discard(decoder.script_file);
    else if (script_path && !atomic_commit(decoder.script_file, diagnostic))
        status = STATUS_BAD_INPUT;
    return status;
}

static int run_decode(const struct options *given) {
    struct options options = *given;
    if (options.engine == COMSEG_ENGINE_DEFAULT)
        options.engine = COMSEG_ENGINE_FW;
    struct diagnostic diagnostic = {""};
    const char *script_path = NULL;
    int status = take_script_path(&options, &script_path, &diagnostic)
                     ? decode(&options, script_path, &diagnostic)
                     : STATUS_BAD_INPUT;
    if (*diagnostic.text)
        diagnostic_print(&diagnostic);
    free((void *)options.outputs.items);
    return status;
}

const struct subcommand decode_subcommand = {
    .name = "decode",
    .summary = "list the commands in a capture, a script or AVR firmware",
    .help =
        "Usage: comseg decode INPUT [FLAG]...\n"
        "\n"
        "Prints each transfer with its time, its byte and its meaning. INPUT is a capture (.sr,\n"
        ".vcd, .fst, .csv), a bus script ('-' for standard input) or AVR firmware (.elf, .hex).\n"
        "\n"
        "  --chip NAME        " CHIP_NAMES "\n"
        "  --set KEY=VALUE    a setting, such as bus=4bit or panel=20x4\n"
        "  --pin SIGNAL=NAME  ties a signal to a channel, an AVR pin, low or high\n"
        "  --samplerate RATE  a capture's sample rate, if the file does not give it\n"
        "  --for TIME         stops after that long\n"
        "  -o FILE.bus        writes a bus script that gives the same picture, and no list\n"
        "  --script           prints that script\n"
        "\n"
        "It also takes the other flags of 'comseg run'. The engine is fw unless --engine says "
        "rtl.\n"
        "\n"
        "Examples:\n"
        "  comseg decode capture.sr --chip apu0066\n"
        "  comseg decode capture.csv --chip nju6645 --pin cs='Channel 0' -o capture.bus\n"
        "  echo 'cmd 38 0C 01' | comseg decode - --chip apu0066\n",
    .operand = "INPUT",
    .flags = SESSION_FLAGS | INPUT_FLAGS | FLAG_SCRIPT,
    .run = run_decode,
};
