// Saved states: a header, the settings, the bus and the built-in host, the engine, the checker,
// and a checksum of all that.
#include <stdlib.h>

#include "firmware/fonts/layout.h"
#include "sim/lib/device.h"
#include "sim/model/clock.h"

#define STATE_MAGIC 0x6574617473677363ULL // "csgstate"
#define STATE_VERSION 2U

// Returns whether a restored number is the one given.
static bool code_constant(struct codec *codec, uint64_t value, uint64_t most) {
    return codec_number(codec, value, most) == value;
}

// The backlog only makes the host wait for the rtl engine's queue.
#define SAVED struct host
SAVED_TABLE(host_saved, ALL(burst), ALL(used), ALL(was_read), UP_TO(leading, END_OF_TIME),
            UP_TO(trailing, END_OF_TIME), UP_TO(deselected, END_OF_TIME), ALL(set_up),
            UNSAVED(backlog));

// Format 1 did not tell a write from a read in a selection, and only its checker knew the kind of a
// lone nibble. If that did not see the nibble, it was comseg_nibble()'s, which is an instruction's.
static void migrate_from_1(comseg *device) {
    const struct timing *timing = &device->checker.timing;
    device->bus.written = device->bus.later;
    device->bus.last_controls =
        timing->first_strobe_ns == COMSEG_NEVER ? 0 : timing->first_controls;
}

bool code_state(struct codec *codec, comseg *device, comseg_error *error) {
    const struct chip_spec *chip = device->setup.chip;
    if (!code_constant(codec, STATE_MAGIC, UINT64_MAX))
        return refuse(error, "this is not a saved state");
    codec->version = codec_number(codec, STATE_VERSION, 0xffff);
    if (codec->version < 1 || codec->version > STATE_VERSION)
        return refuse(error, "the state is in format %u; this library reads up to %u",
                      codec->version, STATE_VERSION);
    enum chip_id saved = codec_number(codec, chip->id, CHIP_COUNT - 1);
    struct setup setup = device->setup;
    codec_struct(codec, &setup_saved, &setup);
    if (codec->version == 1)
        setup.backpack = no_backpack;
    if (!codec->bad && saved != chip->id)
        return refuse(error, "the state is of the %s, not the %s", chip_spec(saved)->name,
                      chip->name);
    if (!codec->bad && !setup_equals(&setup, &device->setup))
        return refuse(error, "the state was saved with other settings than this device's");

    codec_struct(codec, &bus_saved, &device->bus);
    if (device->bus.config & BUS_START_BYTE)
        codec_struct(codec, &start_byte_saved, &device->bus.start);
    codec_struct(codec, &host_saved, &device->host);
    codec_struct(codec, &backpack_saved, &device->backpack);
    device->engine->ops->code(device->engine, codec);
    checker_code(&device->checker, codec);
    if (codec->version == 1)
        migrate_from_1(device);
    const uint8_t *bytes = codec->in ? codec->in : codec->out;
    uint32_t sum = bytes && !codec->bad ? fnv1a(bytes, codec->at) : 0;
    codec->bad |= !code_constant(codec, sum, UINT32_MAX);
    if (codec->in && (codec->bad || codec->at != codec->size))
        return refuse(error, "the state is cut short or damaged");
    return true;
}

size_t comseg_save(comseg *device, void *state, size_t capacity) {
    if (!device || !device->engine->ops->code)
        return 0;
    struct codec measure = {0};
    code_state(&measure, device, NULL);
    if (state && capacity >= measure.at)
        code_state(&(struct codec){.out = state}, device, NULL);
    return measure.at;
}

// It is read into a copy, so that a refusal leaves the device alone.
comseg_result comseg_restore(comseg *device, const void *state, size_t size, comseg_error *error) {
    if (!device) {
        refuse(error, "there is no device");
        return COMSEG_INVALID;
    }
    if (!device->engine->ops->code) {
        refuse(error, "only the fw engine has saved states");
        return COMSEG_UNSUPPORTED;
    }
    comseg *copy = malloc(sizeof *copy);
    if (!copy) {
        refuse(error, "out of memory");
        return COMSEG_INVALID;
    }
    *copy = *device;
    copy->engine =
        fw_engine_create(&device->setup, false, device_frame_source(device).font_rom, error);
    struct codec codec = {.in = state ? state : "", .size = state ? size : 0};
    bool restored = copy->engine && code_state(&codec, copy, error);
    struct engine *unused = restored ? device->engine : copy->engine;
    if (restored) {
        *device = *copy;
        device->serial_version = UINT64_MAX; // the new engine counts from the start
    }
    if (unused)
        unused->ops->destroy(unused);
    free(copy);
    return restored ? COMSEG_OK : COMSEG_INVALID;
}

comseg *comseg_copy(comseg *device, comseg_error *error) {
    size_t size = comseg_save(device, NULL, 0);
    void *state = size ? malloc(size) : NULL;
    if (!state) {
        refuse(error, size ? "out of memory" : "only a device on the fw engine can be copied");
        return NULL;
    }
    comseg_save(device, state, size);
    comseg_config config = {.size = sizeof config,
                            .chip = comseg_chip(device),
                            .settings = device->settings,
                            .engine = COMSEG_ENGINE_FW,
                            .font_rom = device_frame_source(device).font_rom,
                            .font_rom_size = FONT_ROM_BYTES};
    comseg *copy = comseg_create_from(&config, error);
    if (copy && comseg_restore(copy, state, size, error) != COMSEG_OK) {
        comseg_destroy(copy);
        copy = NULL;
    }
    free(state);
    return copy;
}
