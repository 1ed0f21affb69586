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

// The first time from `from` on at which the host's pace lets it write.
static inline uint64_t ready_ns(const comseg *device, uint64_t from) {
    if (device->host.burst)
        return from;
    return later_of(later_of(from, checker_ready_ns(&device->checker)), device->engine->ready_at);
}

enum run { COMMANDS, CHECKED_DATA, PASSED_DATA };

// Stops short of a strobe that a frame would end before, and of a command that sets the width.
__attribute__((always_inline)) static inline size_t write_run(comseg *device, enum run run,
                                                              const uint8_t *bytes, size_t count) {
    const struct strobe_timing *timing = &device->bus_spec->write;
    struct engine *engine = device->engine;
    struct host *host = &device->host;
    bool data = run != COMMANDS, paced = !host->burst;
    uint32_t rs = data ? COMSEG_PIN_RS : 0;
    uint64_t ready = ready_ns(device, engine->now), set_up = host->set_up;
    if ((device->bus.levels & COMSEG_PIN_RS) != rs)
        set_up = ready + later_of(timing->control_setup, timing->select_setup);

    uint64_t active = timing->active, hold = later_of(timing->data_hold, timing->control_hold);
    uint64_t cycle = later_of(timing->cycle, active + later_of(timing->idle, hold));
    if (run == PASSED_DATA && paced)
        cycle = later_of(cycle, active + device->checker.data_write_ns);
    uint64_t next = later_of(later_of(ready, set_up), later_of(host->leading + timing->cycle,
                                                               host->trailing + timing->idle));
    size_t sent = 0;
    for (; sent < count && (data || !bus_matches(&device->bus, bytes[sent])); sent++) {
        if (next + active >= earlier_of(engine->quiet_until, END_OF_TIME))
            break;
        engine->now = next + active;
        engine->ops->push(engine, QUEUE_VALID | (data ? QUEUE_DATA : 0) | bytes[sent]);
        if (run == PASSED_DATA) {
            next = later_of(next + cycle, paced ? engine->ready_at : 0);
        } else {
            checker_write(&device->checker, engine->now, data, bytes[sent]);
            next = ready_ns(device, next + cycle);
        }
    }
    if (!sent)
        return 0;

    if (run == PASSED_DATA)
        checker_pass_data(&device->checker, engine->now, sent);
    host->set_up = set_up;
    host->trailing = engine->now;
    host->leading = engine->now - active;
    device->bus.levels &= ~(COMSEG_PIN_RS | COMSEG_PIN_DATA);
    device->bus.levels |= rs | bytes[sent - 1];
    device->bus.host_byte = bytes[sent - 1];
    device->bus.read_byte = 0;
    device_run_until(device, engine->now + hold);
    return sent;
}

size_t device_write_directly(comseg *device, bool data, const uint8_t *bytes, size_t count) {
    if (!is_open(device))
        return 0;
    if (!data)
        return write_run(device, COMMANDS, bytes, count);
    if (checker_passes_data(&device->checker))
        return write_run(device, PASSED_DATA, bytes, count);
    return write_run(device, CHECKED_DATA, bytes, count);
}
