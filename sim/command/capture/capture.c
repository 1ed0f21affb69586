#include "sim/command/capture/capture.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/command/capture/channel_search.h"
#include "sim/command/capture/format.h"
#include "sim/command/capture/fst_file.h"
#include "sim/files/memory.h"
#include "sim/files/notes.h"
#include "sim/files/words.h"
#include "sim/lib/inspect.h"
#include "sim/lib/wave/origin.h"

struct capture {
    const struct capture_format *format;
    struct capture_options options;
    struct recording recording;
    struct far_end end;
    const struct bus_spec *bus;
    struct wiring wiring;
    char *settings;
    struct comparison comparison;
    struct player player;
};

static const struct capture_format *find_format(const char *path) {
    static const struct capture_format *const formats[] = {&sigrok_capture, &vcd_capture,
                                                           &fst_capture, &csv_capture, NULL};
    const struct capture_format *const *format = formats;
    while (*format && !has_extension(path, (*format)->extension))
        format++;
    return *format;
}

// A testbench names its dump, but the simulator's flags decide whether that is VCD or FST.
static const struct capture_format *check_dump(const struct capture_format *format,
                                               const char *path) {
    struct stat status;
    bool is_dump = format == &vcd_capture || format == &fst_capture;
    FILE *file =
        is_dump && stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return format;
    unsigned char head[5];
    bool whole = fread(head, sizeof head, 1, file) == 1;
    fclose(file);
    if (whole && (head[0] == FST_HEADER || head[0] == FST_WHOLE_FILE_GZIP) &&
        memcmp(head + 1, "\0\0\0", 4) == 0)
        return &fst_capture;
    return whole && head[0] == '$' ? &vcd_capture : format;
}

bool capture_recognises(const char *path) {
    return find_format(path) != NULL;
}

static struct far_end far_end_of(const struct capture *capture) {
    return (struct far_end){.path = capture->recording.path,
                            .line = capture->recording.channels_line,
                            .channels = &capture->recording.channels,
                            .noun = "channel",
                            .by_name = true,
                            .simulated = capture->recording.simulated,
                            .pins = capture->options.pins,
                            .pin_count = capture->options.pin_count};
}

// The settings that comseg ran with, if it recorded this from the same chip; otherwise NULL.
static const char *own_settings(const struct recording *recording, struct setup setup) {
    size_t length = strcspn(recording->origin, " ");
    const char *settings = skip_spaces(recording->origin + length);
    bool same = length == strlen(setup.chip->name) &&
                strncmp(recording->origin, setup.chip->name, length) == 0;
    return same && *settings && setup_apply(&setup, settings, NULL) ? settings : NULL;
}

static bool read_header(struct capture *capture, struct diagnostic *diagnostic) {
    struct recording *recording = &capture->recording;
    if (!capture->format->open(recording, diagnostic))
        return false;
    if (!recording->channels.count)
        return diagnose(diagnostic, recording->path, recording->channels_line,
                        "the capture has no logic channels");
    channels_sort(&recording->channels);
    capture->end = far_end_of(capture);
    struct setup setup;
    struct bus_setting guess;
    comseg_error error;
    if (!setup_init(&setup, capture->options.chip, &error))
        return diagnose(diagnostic, NULL, 0, "--chip: %s", error.message);
    const char *own = own_settings(recording, setup);
    setup_apply(&setup, own, NULL);
    setup_apply(&setup, capture->options.settings, NULL);
    capture->end.backpack = setup.backpack.fitted;
    if (!wiring_choose_scope(&capture->end, setup.chip, capture->options.scope, diagnostic) ||
        !wiring_guess_bus(&capture->end, capture->options.chip, &guess, diagnostic))
        return false;
    capture->settings = copy_text(guess.text);
    if (own)
        capture->settings = append_word(capture->settings, own);
    return true;
}

struct capture *capture_open(const char *path, const struct capture_options *options,
                             struct diagnostic *diagnostic) {
    const struct capture_format *format = find_format(path);
    if (!format) {
        diagnose(diagnostic, path, 0, "a capture's name ends in " CAPTURE_EXTENSIONS);
        return NULL;
    }
    struct capture *capture = allocate(sizeof *capture);
    capture->format = check_dump(format, path);
    capture->options = *options;
    capture->recording = (struct recording){
        .path = path, .channels_line = 1, .samplerate_hz = options->samplerate_hz};
    if (read_header(capture, diagnostic))
        return capture;
    capture_close(capture);
    return NULL;
}

const char *capture_settings(const struct capture *capture) {
    return capture->settings;
}

static void wire_power(struct capture *capture) {
    const struct channels *channels = &capture->recording.channels;
    if (!*capture->recording.origin || bus_pin_name(capture->bus, COMSEG_PIN_RESET))
        return;
    struct search all = {channels->items, channels->count, ""};
    struct bits power = search_bits(all, "host." WAVE_POWER, false);
    if (power.count != 1)
        return;
    capture->wiring.wires[capture->wiring.count++] = (struct wire){COMSEG_PIN_RESET, power.nets[0]};
    capture->wiring.fixed &= ~(uint32_t)COMSEG_PIN_RESET;
}

bool capture_replay(struct capture *capture, comseg *device, uint64_t limit_ns,
                    struct diagnostic *diagnostic) {
    struct recording *recording = &capture->recording;
    const struct setup *setup = device_setup(device);
    struct wiring *wiring = &capture->wiring;
    capture->bus = setup_host_bus(setup);
    if (!wiring_connect(wiring, &capture->end, setup->chip, capture->bus, diagnostic))
        return false;
    wire_power(capture);
    uint8_t recorded = setup->backpack.fitted ? setup_bus(setup)->wired : wiring_pins(wiring);
    if (!comparison_start(&capture->comparison, device, recorded))
        return diagnose(diagnostic, NULL, 0, "the device has too many observers");

    struct player *player = &capture->player;
    player->device = device;
    player->options = &capture->options;
    player->comparison = &capture->comparison;
    player->fixed = wiring->fixed;
    player->exact = recording->simulated && !recording->samplerate_hz;
    player->whole = *recording->origin;
    player->period_ns = recording->samplerate_hz ? sample_period_ns(recording->samplerate_hz) : 0;
    player->limit_ns = limit_ns;
    if (!capture->format->read(recording, wiring, player, diagnostic))
        return false;
    if (player->refused_line)
        return diagnose(diagnostic, recording->path, player->refused_line, "%s",
                        player->refusal.message);
    if (!player->begun)
        return diagnose(diagnostic, recording->path, recording->channels_line,
                        "the capture has no samples");
    player_finish(player);
    return true;
}

bool capture_answer_differs(const struct capture *capture, const comseg_transfer *transfer) {
    return comparison_differs(&capture->comparison, transfer);
}

void capture_print_remarks(const struct capture *capture) {
    const struct recording *recording = &capture->recording;
    if (recording->note)
        note_input(NOTE_CAPTURE, recording->path, recording->note_line, "%s", recording->note);
    wiring_note_doubts(&capture->wiring, &capture->end, capture->bus);
    if (capture->player.joining_note)
        note_input(NOTE_CAPTURE, recording->path, 0, "%s", capture->player.joining_note);
    comparison_print(&capture->comparison, recording->path);
}

void capture_close(struct capture *capture) {
    if (!capture)
        return;
    capture->format->close(capture->recording.reader);
    channels_free(&capture->recording.channels);
    free(capture->settings);
    free(capture);
}
