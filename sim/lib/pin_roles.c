// What a simulator must know of the pins to wire a device up without knowing its chip.
#include "sim/lib/device.h"

// For what an engine does not foretell, such as the fall of INT.
enum { POLL_NS = 100 };

const char *comseg_pin_name(const comseg *device, uint32_t pin) {
    return device ? bus_pin_name(setup_host_bus(&device->setup), pin) : NULL;
}

uint32_t comseg_open_drain_pins(const comseg *device) {
    return device && has_backpack(device) ? COMSEG_PIN_SCL | COMSEG_PIN_SDA : 0;
}

uint32_t comseg_strobe_pins(const comseg *device) {
    if (!device || has_backpack(device))
        return comseg_open_drain_pins(device);
    return COMSEG_PIN_E | (device->bus.config & BUS_WR_STROBE ? COMSEG_PIN_WR : 0);
}

uint32_t comseg_latched_pins(const comseg *device, uint32_t levels) {
    if (!device || has_backpack(device))
        return 0;
    const struct bus_model *bus = &device->bus;
    if (!bus_trailing_edges(bus, levels) || !bus_selected(bus) || bus_in_reset(bus))
        return 0;
    uint32_t data = bus_is_reading(bus) ? 0 : device_data_pins(device);
    return device->wired & (data | ~COMSEG_PIN_DATA);
}

uint64_t comseg_read_delay(const comseg *device) {
    return device ? setup_host_bus(&device->setup)->read.data_delay : 0;
}

// When the answer to a read that is under way may change.
static uint64_t next_answer(const comseg *device) {
    const struct engine *engine = device->engine;
    bool live = (device->bus.config & BUS_LIVE_STATUS) && !bus_is_data(&device->bus);
    if (live || engine->ops->get_pins)
        return later_by(engine->now, POLL_NS);
    return engine->ready_at > engine->now ? engine->ready_at : COMSEG_NEVER;
}

uint64_t comseg_next_change(comseg *device) {
    if (!device || has_backpack(device))
        return COMSEG_NEVER;
    uint64_t now = device->engine->now;
    uint32_t driven = 0;
    uint32_t levels = comseg_device_pins(device, &driven);
    uint64_t next = driven & COMSEG_PIN_INT ? comseg_next_int(device) : COMSEG_NEVER;
    if (driven & COMSEG_PIN_DATA)
        next = earlier_of(next, next_answer(device));
    if (levels & COMSEG_PIN_INT)
        next = earlier_of(next, later_by(now, POLL_NS));
    return device->bus.released_ns > now ? earlier_of(next, device->bus.released_ns) : next;
}
