// Records the host's bus through an observer, which works on both engines, and on rtl adds the
// rest.
#include "sim/lib/wave/wave.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/lib/device.h"
#include "sim/lib/wave/inside.h"
#include "sim/lib/wave/origin.h"

enum { HOST_PIN_COUNT = 14 };

struct wave {
    comseg *device;
    struct wave_options options;
    struct trace *trace;
    struct signal *pins[HOST_PIN_COUNT]; // by bit number; NULL where the bus has none
    struct signal *answering, *byte, *meaning;
    struct signal *port[PORT_PINS]; // a backpack's latch, or NULL
    struct inside *inside;          // NULL on fw
};

_Static_assert(COMSEG_PIN_INT == 1 << (HOST_PIN_COUNT - 1), "INT is the last pin");

// No other signal may have a pin's name, or a replay could not tell which to use.
static void declare_host(struct wave *wave) {
    struct trace *trace = wave->trace;
    for (unsigned bit = 0; bit < HOST_PIN_COUNT; bit++) {
        const char *name = bus_pin_name(setup_host_bus(device_setup(wave->device)), 1U << bit);
        if (!name && 1U << bit == COMSEG_PIN_RESET)
            name = WAVE_POWER;
        if (name)
            wave->pins[bit] = trace_add(trace, SIGNAL_BITS, 1, "host.%s", name);
    }
    wave->answering = trace_add(trace, SIGNAL_BITS, 1, "host.answering");
    wave->byte = trace_add(trace, SIGNAL_BITS, 8, "host.byte");
    wave->meaning = trace_add(trace, SIGNAL_TEXT, 1, "host.command");
}

struct port_name wave_port_name(const struct backpack_setup *backpack, unsigned pin) {
    bool low = backpack->roles[pin] == ROLE_LOW_LIGHT;
    struct port_name name;
    snprintf(name.text, sizeof name.text, "backpack.p%c_%s", '0' + pin,
             low ? "light_n" : port_role_name(backpack->roles[pin]));
    return name;
}

static void declare_port(struct wave *wave) {
    for (unsigned pin = 0; pin < PORT_PINS; pin++)
        wave->port[pin] = trace_add(wave->trace, SIGNAL_BITS, 1, "%s",
                                    wave_port_name(&wave->device->setup.backpack, pin).text);
}

static void on_pins(void *user, uint64_t time_ns, uint32_t levels, uint32_t driven) {
    struct wave *wave = user;
    trace_move_to(wave->trace, time_ns);
    for (unsigned bit = 0; bit < HOST_PIN_COUNT; bit++)
        if (wave->pins[bit])
            trace_number(wave->trace, wave->pins[bit], levels >> bit & 1);
    trace_number(wave->trace, wave->answering, (driven & COMSEG_PIN_DATA) != 0);
    for (unsigned pin = 0; pin < PORT_PINS && wave->port[pin]; pin++)
        trace_number(wave->trace, wave->port[pin],
                     wave->device->backpack.expander.latch >> pin & 1);
}

static void on_transfer(void *user, const comseg_transfer *transfer, const char *meaning) {
    struct wave *wave = user;
    if (transfer->kind == COMSEG_DESELECT) // it would hide the command just before it
        return;
    trace_move_to(wave->trace, transfer->time_ns);
    if (transfer->kind != COMSEG_RESET_BEGIN && transfer->kind != COMSEG_RESET_END)
        trace_number(wave->trace, wave->byte, transfer->byte);
    trace_text(wave->trace, wave->meaning, meaning);
}

bool wave_choose_depth(struct wave_options *options, const char *word) {
    static const char *const names[] = {
        [WAVE_PINS] = "pins", [WAVE_DATAPATH] = "datapath", [WAVE_ALL] = "all"};
    for (options->depth = WAVE_PINS; options->depth <= WAVE_ALL; options->depth++)
        if (strcasecmp(word, names[options->depth]) == 0)
            return true;
    return false;
}

static bool sets_key(const char *word, const char *key) {
    return strncasecmp(word, key, strlen(key)) == 0;
}

// It leaves out skip= and check=, which say how this run was simulated, and must not bind a replay.
static char *describe_origin(const comseg *device) {
    static const char space[] = " \t\r\n";
    const char *chip = comseg_chip(device), *word = device->settings;
    size_t size = sizeof WAVE_ORIGIN + strlen(chip) + strlen(word) + 2;
    char *origin = malloc(size);
    if (!origin)
        return NULL;
    size_t used = snprintf(origin, size, WAVE_ORIGIN " %s", chip);
    while (*(word += strspn(word, space))) {
        int length = (int)strcspn(word, space);
        if (!sets_key(word, "skip=") && !sets_key(word, "check="))
            used += snprintf(origin + used, size - used, " %.*s", length, word);
        word += length;
    }
    return origin;
}

static bool start_trace(struct wave *wave) {
    char *origin = describe_origin(wave->device);
    bool started = origin && trace_start(wave->trace, origin, comseg_now(wave->device));
    free(origin);
    return started;
}

static bool declare(struct wave *wave) {
    declare_host(wave);
    if (has_backpack(wave->device))
        declare_port(wave);
    return comseg_get_engine(wave->device) != COMSEG_ENGINE_RTL ||
           (wave->inside = inside_ops->declare(wave->trace, wave->device, &wave->options));
}

struct wave *wave_open(comseg *device, const struct writer *writer, void *file,
                       const struct wave_options *options) {
    struct wave *wave = malloc(sizeof *wave);
    if (!wave)
        return NULL;
    *wave = (struct wave){device, *options,
                          .trace = trace_open(writer, file, options->from_ns, options->to_ns)};
    const comseg_observer observer = {.user = wave, .pins = on_pins, .transfer = on_transfer};
    if (!wave->trace || comseg_observe(device, &observer) != COMSEG_OK || !declare(wave) ||
        !start_trace(wave)) {
        wave_close(wave);
        return NULL;
    }
    uint32_t driven = 0;
    uint32_t answer = comseg_device_pins(device, &driven);
    device->observed_levels = (comseg_host_pins(device) & ~driven) | answer;
    device->observed_driven = driven;
    on_pins(wave, comseg_now(device), device->observed_levels, driven);
    if (wave->inside)
        inside_ops->attach(wave->inside);
    return wave;
}

const struct trace *wave_trace(const struct wave *wave) {
    return wave->trace;
}

void wave_close(struct wave *wave) {
    device_forget_observer(wave->device, wave);
    if (wave->inside)
        inside_ops->close(wave->inside);
    if (wave->trace)
        trace_close(wave->trace, comseg_now(wave->device));
    free(wave);
}

// ---- <comseg.h>

static void stop_recording(comseg *device) {
    if (device->recording)
        wave_close(device->recording);
    if (device->recording_file)
        vcd_writer.close(device->recording_file);
    device->recording = device->recording_file = NULL;
}

comseg_result comseg_record(comseg *device, const char *depth,
                            void (*write)(void *user, const char *bytes, size_t count),
                            void *user) {
    if (!device)
        return COMSEG_INVALID;
    struct wave_options options = {.depth = device->probed ? WAVE_DATAPATH : WAVE_PINS,
                                   .to_ns = COMSEG_NEVER};
    if (write && depth && !wave_choose_depth(&options, depth))
        return COMSEG_INVALID;
    if (options.depth != WAVE_PINS && !device->probed)
        return COMSEG_UNSUPPORTED;
    stop_recording(device);
    if (!write)
        return COMSEG_OK;
    device->recording_file = vcd_open(write, user);
    if (device->recording_file)
        device->recording = wave_open(device, &vcd_writer, device->recording_file, &options);
    return device->recording ? COMSEG_OK : COMSEG_INVALID;
}
