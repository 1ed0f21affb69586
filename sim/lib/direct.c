// The built-in host's short cut. While nobody watches a fw device whose bus is just RS, E and eight
// wires, a write needs no edges: its times are worked out, and its byte goes straight to the
// firmware and the checker. T=direct holds the device's whole state to that of the long way round.
#include "firmware/fields.h"
#include "sim/lib/device.h"

bool device_suits_direct_writes(const comseg *device) {
    const uint32_t needed = BUS_HAS_RS | BUS_HAS_STATUS | BUS_E_FALLING;
    const uint32_t barred = BUS_HAS_SELECT | BUS_RS_INVERT | BUS_WR_STROBE | BUS_MATCH_TURNS;
    return device->engine->ops->push && !has_backpack(device) && device->bus_spec->wired == 0xff &&
           (device->bus.config & (needed | barred)) == needed;
}

// The last access was a write of the host's, and the pins are as that left them.
static bool is_open(const comseg *device) {
    const struct bus_model *bus = &device->bus;
    return (bus->levels & (COMSEG_PIN_RW | COMSEG_PIN_E | COMSEG_PIN_RESET)) == COMSEG_PIN_RESET &&
           !bus->narrow && bus->written && device->host.used && !device->host.was_read &&
           !device->observer_count && !(device->give_up && *device->give_up);
}

// As far as the host's pace has it wait.
static inline uint64_t ready_ns(const comseg *device) {
    const struct engine *engine = device->engine;
    if (device->host.burst)
        return engine->now;
    return later_of(later_of(engine->now, engine->ready_at), checker_ready_ns(&device->checker));
}

// Stops short of a strobe that a frame would end before, and of a command that sets the width.
__attribute__((always_inline)) static inline size_t write_run(comseg *device, bool data,
                                                              const uint8_t *bytes, size_t count) {
    const struct strobe_timing *timing = &device->bus_spec->write;
    struct engine *engine = device->engine;
    struct host *host = &device->host;
    uint32_t rs = data ? COMSEG_PIN_RS : 0;
    uint64_t set_up = host->set_up;
    if ((device->bus.levels & COMSEG_PIN_RS) != rs)
        set_up = ready_ns(device) + later_of(timing->control_setup, timing->select_setup);

    uint64_t active = timing->active, hold = later_of(timing->data_hold, timing->control_hold);
    uint64_t cycle = later_of(timing->cycle, active + timing->idle);
    uint64_t earliest =
        later_of(set_up, later_of(host->leading + timing->cycle, host->trailing + timing->idle));
    size_t sent = 0;
    for (; sent < count && (data || !bus_matches(&device->bus, bytes[sent])); sent++) {
        uint64_t leading = later_of(earliest, ready_ns(device)), trailing = leading + active;
        if (trailing >= earlier_of(engine->quiet_until, END_OF_TIME))
            break;
        earliest = leading + cycle;
        engine->now = trailing;
        engine->ops->push(engine, QUEUE_VALID | (data ? QUEUE_DATA : 0) | bytes[sent]);
        checker_write(&device->checker, trailing, data, bytes[sent]);
        device_run_until(device, trailing + hold);
    }
    if (sent) {
        host->set_up = set_up;
        host->leading = earliest - cycle;
        host->trailing = host->leading + active;
        device->bus.levels &= ~(COMSEG_PIN_RS | COMSEG_PIN_DATA);
        device->bus.levels |= rs | bytes[sent - 1];
        device->bus.host_byte = bytes[sent - 1];
        device->bus.read_byte = 0;
    }
    return sent;
}

size_t device_write_directly(comseg *device, bool data, const uint8_t *bytes, size_t count) {
    if (!is_open(device))
        return 0;
    return data ? write_run(device, true, bytes, count) : write_run(device, false, bytes, count);
}
