// Making and unmaking a device, and what can be asked of it at any time.
#include "sim/lib/device.h"

#include <stdlib.h>
#include <string.h>

#include "firmware/fonts/layout.h"
#include "sim/lib/glass/glass.h"
#include "sim/lib/text/text.h"

const char *comseg_version(void) {
    return COMSEG_VERSION;
}

// A flash image has its own. A short one gets the rest from the built-in ROM. NULL without memory.
static const uint8_t *choose_font_rom(comseg *device, const comseg_config *config) {
    const uint8_t *rom = config->font_rom;
    size_t size = config->font_rom_size;
    if (config->flash && config->flash_size >= FLASH_FONTS + SHORT_FONT_ROM_BYTES) {
        rom = config->flash + FLASH_FONTS;
        size = config->flash_size - FLASH_FONTS;
    }
    if (!rom || size >= FONT_ROM_BYTES)
        return rom ? rom : builtin_font_rom;
    device->lengthened_rom = malloc(FONT_ROM_BYTES);
    if (!device->lengthened_rom)
        return NULL;
    return memcpy(memcpy(device->lengthened_rom, builtin_font_rom, FONT_ROM_BYTES), rom, size);
}

static struct engine *create_engine(comseg *device, const comseg_config *config,
                                    comseg_error *error) {
    const struct setup *setup = &device->setup;
    const uint8_t *font_rom = choose_font_rom(device, config);
    comseg_engine kind = config->engine == COMSEG_ENGINE_DEFAULT ? default_engine : config->engine;
    if (config->font_rom && config->font_rom_size != FONT_ROM_BYTES &&
        config->font_rom_size != SHORT_FONT_ROM_BYTES)
        refuse(error, "a font ROM is %u bytes, not %zu", FONT_ROM_BYTES, config->font_rom_size);
    else if (!font_rom)
        refuse(error, "out of memory");
    else if (kind == COMSEG_ENGINE_RTL)
        return rtl_engine_create(setup, config, font_rom, error);
    else if (kind != COMSEG_ENGINE_FW)
        refuse(error, "there is no engine %d", (int)kind);
    else if (config->firmware || config->flash)
        refuse(error, "a firmware or flash image needs the rtl engine; fw has its own built in");
    else
        return fw_engine_create(setup, config->flags & COMSEG_COLD, font_rom, error);
    return NULL;
}

comseg *comseg_create_from(const comseg_config *config, comseg_error *error) {
    if (!config || config->size != sizeof *config) {
        refuse(error, "comseg_config.size is not sizeof(comseg_config) of this library");
        return NULL;
    }
    const char *words = config->settings ? config->settings : "";
    comseg *device = calloc(1, sizeof *device + strlen(words) + 1);
    if (!device) {
        refuse(error, "out of memory");
        return NULL;
    }
    struct setup *setup = &device->setup;
    if (setup_init(setup, config->chip, error) && setup_apply(setup, config->settings, error) &&
        setup_finish(setup, error))
        device->engine = create_engine(device, config, error);
    if (!device->engine) {
        free(device->lengthened_rom);
        free(device);
        return NULL;
    }
    memcpy(device->settings, words, strlen(words) + 1);
    device->probed =
        device->engine->ops->kind == COMSEG_ENGINE_RTL && config->flags & COMSEG_PROBES;
    struct settings settings = setup_settings(setup);
    device->bus_spec = setup_bus(setup);
    for (uint32_t pin = 1; pin < COMSEG_PIN_INT; pin <<= 1)
        device->wired |= bus_pin_name(device->bus_spec, pin) ? pin : 0;
    device->has_int = bus_pin_name(device->bus_spec, COMSEG_PIN_INT);
    bus_init(&device->bus, settings.bus, settings.match, bus_rest_levels(device->bus_spec));
    device->may_write_directly = device_suits_direct_writes(device);
    checker_init(&device->checker, setup, device_frame_source(device).font_rom,
                 config->flags & COMSEG_COLD);
    if (has_backpack(device)) {
        device->backpack.expander.lines = I2C_LINES;
        backpack_power_on(device);
    }
    return device;
}

comseg *comseg_create(const char *chip, const char *settings, comseg_error *error) {
    comseg_config config = {.size = sizeof config, .chip = chip, .settings = settings};
    return comseg_create_from(&config, error);
}

void comseg_destroy(comseg *device) {
    comseg_record(device, NULL, NULL, NULL);
    if (!device)
        return;
    device->engine->ops->destroy(device->engine);
    free(device->lengthened_rom);
    free(device);
}

const char *comseg_chip(const comseg *device) {
    if (!device)
        return NULL;
    return device->setup.chip->name;
}

comseg_engine comseg_get_engine(const comseg *device) {
    if (!device)
        return COMSEG_ENGINE_DEFAULT;
    return device->engine->ops->kind;
}

const struct setup *device_setup(const comseg *device) {
    return &device->setup;
}

comseg_result comseg_observe(comseg *device, const comseg_observer *observer) {
    if (!device || !observer)
        return COMSEG_INVALID;
    if (device->observer_count == COMSEG_MAX_OBSERVERS)
        return COMSEG_INVALID;
    device->observers[device->observer_count++] = *observer;
    device->observed_events |=
        (observer->pins ? EVENT_PINS : 0) | (observer->frame ? EVENT_FRAME : 0) |
        (observer->console && device->engine->ops->set_pins ? EVENT_CONSOLE : 0);
    device->names_transfers |= observer->transfer != NULL;
    return COMSEG_OK;
}

void device_forget_observer(comseg *device, const void *user) {
    unsigned count = device->observer_count;
    device->observer_count = device->observed_events = 0;
    device->names_transfers = false;
    for (unsigned i = 0; i < count; i++)
        if (device->observers[i].user != user)
            comseg_observe(device, &device->observers[i]);
}

comseg_result comseg_watch_panel(comseg *device, comseg_panel_callback *changed, void *user) {
    if (!device)
        return COMSEG_INVALID;
    if (!device->engine->ops->watch_panel)
        return COMSEG_UNSUPPORTED;
    device->engine->ops->watch_panel(device->engine, changed, user);
    return COMSEG_OK;
}

comseg_result comseg_set_extclk(comseg *device, bool level) {
    if (!device || device->setup.extclk_millihz)
        return COMSEG_INVALID;
    if (!device->engine->ops->set_extclk || !device->setup.chip->extclk_max_hz)
        return COMSEG_UNSUPPORTED;
    device->engine->ops->set_extclk(device->engine, level);
    return COMSEG_OK;
}

comseg_result comseg_halt_core(comseg *device, bool halt) {
    if (!device)
        return COMSEG_INVALID;
    if (!device->engine->ops->halt)
        return COMSEG_UNSUPPORTED;
    device->engine->ops->halt(device->engine, halt);
    return COMSEG_OK;
}

// ---- The picture

const struct frame *device_frame(comseg *device) {
    const struct frame *frame = device->engine->ops->frame(device->engine);
    if (comseg_backlight(device))
        return frame;
    device->unlit_frame = *frame;
    device->unlit_frame.unlit = true;
    return &device->unlit_frame;
}

struct frame_source device_frame_source(comseg *device) {
    return device->engine->ops->frame_source(device->engine);
}

comseg_bitmap comseg_frame_bits(comseg *device) {
    if (!device)
        return (comseg_bitmap){0};
    const struct chip_spec *chip = device->setup.chip;
    uint64_t version = 0;
    return (comseg_bitmap){chip->width, chip->height, frame_stride(chip),
                           device->engine->ops->bits(device->engine, &version)};
}

size_t comseg_frame_pbm(comseg *device, uint8_t *file, size_t capacity) {
    if (!device)
        return 0;
    return frame_pbm(device->setup.chip, comseg_frame_bits(device).bits, file, capacity);
}

size_t comseg_frame_rgba(comseg *device, unsigned scale, uint8_t *pixels, size_t capacity,
                         unsigned *width, unsigned *height) {
    if (!device)
        return 0;
    unsigned unwanted = 0;
    return glass_rgba(&device->setup, device_frame(device), scale, pixels, pixels ? capacity : 0,
                      width ? width : &unwanted, height ? height : &unwanted);
}

size_t comseg_frame_text(comseg *device, char *text, size_t capacity) {
    if (!device)
        return 0;
    struct frame_source source = device_frame_source(device);
    return frame_text(&device->setup, device_frame(device), &source, text, text ? capacity : 0);
}

// The shade of the dots counts as part of the picture.
uint64_t comseg_frame_serial(comseg *device) {
    if (!device)
        return 0;
    uint64_t version = 0;
    const uint8_t *bits = device->engine->ops->bits(device->engine, &version);
    version = version << 1 | comseg_backlight(device);
    if (version == device->serial_version)
        return device->serial;
    device->serial_version = version;

    const struct frame *frame = device_frame(device);
    const struct frame_row *row = frame->rows;
    uint32_t percent_on =
        frame->row_count && row->ns ? (100ULL * row->enabled_ns + row->ns / 2) / row->ns : 0;
    uint64_t shade =
        (uint64_t)frame->supply << 17 | frame->unlit << 16 | frame->row_count << 8 | percent_on;
    size_t size = frame_stride(device->setup.chip) * device->setup.chip->height;
    if (shade != device->serial_shade || memcmp(bits, device->serial_bits, size) != 0) {
        memcpy(device->serial_bits, bits, size);
        device->serial_shade = shade;
        device->serial++;
    }
    return device->serial;
}

// ---- Measurements and violations

comseg_stats comseg_get_stats(comseg *device) {
    if (!device)
        return (comseg_stats){0};
    comseg_stats stats = device->engine->ops->stats(device->engine);
    stats.lost_writes += device->unheard_writes;
    if (!device->engine->ops->set_pins)
        stats.glitches = device->bus.ring.glitches;
    return stats;
}

struct insight device_insight(comseg *device) {
    return device->engine->ops->insight(device->engine);
}

const volatile unsigned *device_firmware_calls(const comseg *device) {
    return &device->engine->firmware_calls;
}

uint32_t device_early_writes(const comseg *device) {
    return device->unheard_writes;
}

comseg_drive comseg_get_drive(comseg *device) {
    if (!device)
        return (comseg_drive){0};
    return glass_drive(&device->setup, device_frame(device));
}

static comseg_result get_entry(const comseg *device, const struct log_list *list, size_t index,
                               comseg_violation *entry) {
    comseg_result result = log_get(list, index, entry);
    if (result == COMSEG_OK)
        entry->time_ns -= earlier_of(entry->time_ns, device->lead_ns);
    return result;
}

size_t comseg_violation_count(const comseg *device) {
    return device ? device->checker.log.violations.count : 0;
}

comseg_result comseg_get_violation(const comseg *device, size_t index,
                                   comseg_violation *violation) {
    return device ? get_entry(device, &device->checker.log.violations, index, violation)
                  : COMSEG_INVALID;
}

size_t comseg_note_count(const comseg *device) {
    return device ? device->checker.log.notes.count : 0;
}

comseg_result comseg_get_note(const comseg *device, size_t index, comseg_violation *note) {
    return device ? get_entry(device, &device->checker.log.notes, index, note) : COMSEG_INVALID;
}

void comseg_clear_violations(comseg *device) {
    if (device)
        device->checker.log.violations.count = device->checker.log.notes.count = 0;
}

void comseg_set_line(comseg *device, uint64_t line) {
    if (!device)
        return;
    device->checker.now.line = line;
}

uint64_t device_line(const comseg *device) {
    return device->checker.now.line;
}

void comseg_set_resolution(comseg *device, uint64_t ns) {
    if (!device)
        return;
    checker_set_resolution(&device->checker, ns);
}
