// A device's pins: each change goes to the checker, the bus model, the engine and any observers.
#include <string.h>

#include "firmware/fields.h"
#include "sim/lib/device.h"

// rtl/common/comseg_pulse_filter.v needs to see a reset at this many clock edges in a row.
enum { RESET_SAMPLES = 2 };

uint32_t comseg_find_pin(const comseg *device, const char *name) {
    if (!device || !name)
        return 0;
    return bus_find_pin(setup_host_bus(&device->setup), name);
}

uint32_t comseg_host_pins(const comseg *device) {
    if (device && has_backpack(device))
        return device->backpack.expander.lines | (COMSEG_PIN_DATA & ~COMSEG_PIN_SDA) |
               (device->bus.levels & COMSEG_PIN_RESET);
    return device ? bus_pins(&device->bus) : 0;
}

uint8_t device_data_pins(const comseg *device) {
    return device->bus.config & BUS_SERIAL ? 0x01 : device->bus.narrow ? 0xf0 : 0xff;
}

static uint8_t model_answer(comseg *device) {
    return device->engine->ops->answer(device->engine, bus_is_data(&device->bus));
}

// What the device puts on the data pins, whether or not it is driving them.
static uint8_t data_output(comseg *device) {
    uint32_t driven = 0;
    if (device->engine->ops->get_pins)
        return device->engine->ops->get_pins(device->engine, &driven);
    return bus_output(&device->bus, model_answer(device));
}

uint32_t device_chip_pins(comseg *device, uint32_t *driven) {
    struct engine *engine = device->engine;
    uint32_t mask = 0;
    uint32_t levels = 0;
    if (engine->ops->get_pins) {
        levels = engine->ops->get_pins(engine, &mask);
    } else {
        mask = bus_driven(&device->bus);
        levels = mask ? data_output(device) : 0;
        if (!mask && engine->now < device->bus.released_ns) {
            mask = device->bus.kept_pins;
            levels = device->bus.kept_levels;
        }
        mask |= device->bus.config & BUS_DRIVE ? COMSEG_PIN_INT : 0;
        levels |= engine->ops->interrupt(engine) ? COMSEG_PIN_INT : 0;
    }
    if (!device->has_int)
        mask &= ~COMSEG_PIN_INT;
    if (driven)
        *driven = mask;
    return levels & mask;
}

uint32_t comseg_device_pins(comseg *device, uint32_t *driven) {
    if (device && !has_backpack(device))
        return device_chip_pins(device, driven);
    if (driven)
        *driven = device && device->backpack.expander.pulling && !device->setup.listen
                      ? COMSEG_PIN_SDA
                      : 0;
    return 0;
}

void device_report_pins(comseg *device) {
    uint32_t driven = 0;
    uint32_t levels = comseg_device_pins(device, &driven);
    levels |= comseg_host_pins(device) & ~driven;
    if (levels == device->observed_levels && driven == device->observed_driven)
        return;
    device->observed_levels = levels;
    device->observed_driven = driven;
    for (unsigned i = 0; i < device->observer_count; i++)
        if (device->observers[i].pins)
            device->observers[i].pins(device->observers[i].user, comseg_now(device), levels,
                                      driven);
}

static void report_transfer(comseg *device, comseg_transfer *transfer) {
    transfer->time_ns = device->engine->now;
    if (!device->names_transfers) {
        checker_transfer(&device->checker, transfer, NULL);
        return;
    }
    char meaning[MEANING_BYTES] = "";
    checker_transfer(&device->checker, transfer, meaning);
    transfer->time_ns -= device->lead_ns;
    for (unsigned i = 0; i < device->observer_count; i++)
        if (device->observers[i].transfer)
            device->observers[i].transfer(device->observers[i].user, transfer, meaning);
}

// A serial read takes its byte at the first bit, to leave the data port time to fetch the next.
static void end_strobe(comseg *device, bool reading) {
    struct engine *engine = device->engine;
    struct bus_model *bus = &device->bus;
    bool modelled = engine->ops->push && !bus_in_reset(bus);
    bool serial = bus->config & BUS_SERIAL;
    bool serial_start = serial && reading && bus->bits == 0;
    uint8_t output = reading ? data_output(device) : 0;
    if (modelled && serial_start)
        bus->serial_out = model_answer(device);
    if (modelled && reading && (bus->config & BUS_READ_HOLD)) {
        bus->kept_pins = bus_driven(bus);
        bus->kept_levels = output;
        bus->released_ns = engine->now + READ_HOLD_NS + 1;
    }
    checker_strobe(&device->checker, engine->now,
                   (bus->levels & COMSEG_PIN_RS) | (reading ? COMSEG_PIN_RW : 0),
                   bus_drops_nibble(bus));
    device->unheard |= engine->ops->listens && !engine->ops->listens(engine);

    comseg_transfer transfer;
    bool first_written = !bus->written;
    bool complete = bus_end_strobe(bus, reading, output, &transfer);
    if (modelled && reading && bus_is_data(bus) && (serial ? serial_start : complete))
        engine->ops->data_read(engine);
    if (!complete)
        return;
    device->unheard_writes += device->unheard && !reading;
    device->unheard = false;
    if (modelled && !reading)
        engine->ops->push(engine, QUEUE_VALID | transfer.byte | (first_written ? QUEUE_FIRST : 0) |
                                      (bus_is_data(bus) ? QUEUE_DATA : 0));
    report_transfer(device, &transfer);
}

__attribute__((flatten)) void device_write_strobe(comseg *device) {
    end_strobe(device, false);
}

// The rtl engine's hardware ignores a reset that is too short, but only its end can tell that. So
// what follows the bus in C is reset at once, and put back if need be. Violations stay.
static void follow_reset(comseg *device, bool begins, void (*reset)(comseg *device, bool begins)) {
    struct before_reset *before = &device->before_reset;
    struct engine *engine = device->engine;
    if (begins) {
        before->bus = device->bus;
        memcpy(before->checker, &device->checker, sizeof before->checker);
        before->cycle = engine->ops->stats(engine).cycles;
    }
    reset(device, begins);
    if (!begins && engine->ops->set_pins &&
        engine->ops->stats(engine).cycles - before->cycle < RESET_SAMPLES) {
        before->bus.levels = device->bus.levels;
        before->bus.ring = device->bus.ring;
        device->bus = before->bus;
        memcpy(&device->checker, before->checker, sizeof before->checker);
    }
}

static void reset_by_pin(comseg *device, bool begins) {
    comseg_transfer reset = {.kind = begins ? COMSEG_RESET_BEGIN : COMSEG_RESET_END,
                             .partial = bus_clear(&device->bus)};
    if (device->engine->ops->push)
        device->engine->ops->push(device->engine, QUEUE_VALID | QUEUE_RESET);
    report_transfer(device, &reset);
}

// The chip starts afresh through no fault of the host's, so the checker does too.
static void reset_by_button(comseg *device, bool begins) {
    (void)begins;
    bus_clear(&device->bus);
    struct log log = device->checker.log;
    checker_init(&device->checker, &device->setup, device->checker.font_rom, false);
    device->checker.log = log;
}

comseg_result comseg_press_button(comseg *device, bool pressed) {
    if (!device)
        return COMSEG_INVALID;
    if (!device->engine->ops->button)
        return COMSEG_UNSUPPORTED;
    device->engine->ops->button(device->engine, pressed);
    if (pressed != device->button_pressed)
        follow_reset(device, pressed, reset_by_button);
    device->button_pressed = pressed;
    return COMSEG_OK;
}

static void change_selection(comseg *device, uint32_t before) {
    struct engine *engine = device->engine;
    struct bus_model *bus = &device->bus;
    if (levels_select(bus->config, before) && !bus_selected(bus)) {
        comseg_transfer deselect = {.kind = COMSEG_DESELECT, .partial = bus_clear(bus)};
        if (engine->ops->deselect)
            engine->ops->deselect(engine);
        report_transfer(device, &deselect);
    }
    if ((bus->levels ^ before) & COMSEG_PIN_RESET)
        follow_reset(device, before & COMSEG_PIN_RESET, reset_by_pin);
}

static void apply(comseg *device, uint32_t levels, uint32_t trailing, bool check) {
    struct engine *engine = device->engine;
    struct bus_model *bus = &device->bus;
    uint32_t before = bus->levels;
    if (check && !device->checker.log.off) {
        bool reading =
            bus_is_reading(bus) || ((bus->config & BUS_WR_STROBE) && !(levels & COMSEG_PIN_RD));
        checker_pins(&device->checker, engine->now, before, levels, reading);
    }
    if (trailing && bus_selected(bus))
        end_strobe(device,
                   bus->config & BUS_WR_STROBE ? trailing == COMSEG_PIN_RD : bus_is_reading(bus));

    bus->levels = levels;
    if ((levels ^ before) & (COMSEG_PIN_CS | COMSEG_PIN_RESET))
        change_selection(device, before);
    if (engine->ops->set_pins)
        engine->ops->set_pins(engine, bus_pins(bus));
    else if ((before & ~levels & COMSEG_PIN_E) && bus_holds_answer(bus) && bus_selected(bus) &&
             bus_is_reading(bus))
        bus_hold_answer(bus, model_answer(device));
    if (device->observed_events & EVENT_PINS)
        device_report_pins(device);
}

void device_set_pins(comseg *device, uint32_t levels, bool check) {
    uint32_t trailing = bus_trailing_edges(&device->bus, levels);
    if (trailing)
        apply(device, device->bus.levels ^ trailing, trailing, check);
    if (levels != device->bus.levels)
        apply(device, levels, 0, check);
}

void comseg_set_pins(comseg *device, uint32_t levels) {
    if (!device)
        return;
    if (has_backpack(device)) {
        backpack_set_lines(device, levels);
        return;
    }
    struct bus_model *bus = &device->bus;
    uint32_t pins = (levels & device->wired) | (bus->levels & ~device->wired);
    bool moved = pins != bus_pins(bus);
    levels = bus_filter(bus, device->engine->now, pins);
    if (moved && levels == bus->levels) // only ringing, which hardware and observers still get
        apply(device, levels, 0, false);
    device_set_pins(device, levels, true);
}
