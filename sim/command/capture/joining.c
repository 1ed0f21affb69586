// A byte ends where the chip is deselected or a control pin changes, so counting the strobes up to
// the first such place shows whether any are left over from a byte that began before the capture.
#include "sim/command/capture/joining.h"

#include <stdlib.h>

#include "sim/files/memory.h"
#include "sim/lib/backpack/pcf8574.h"
#include "sim/lib/inspect.h"

enum { BYTE_BITS = 8, HIGH_NIBBLE = 0xf0, WAKE_UP = 0x30 };

// The strobes up to that place.
struct run {
    size_t strobes;
    size_t ends[BYTE_BITS]; // the samples at which the first few end
    uint64_t gaps_ns[2];    // the sums of those after the first, third... and second, fourth...
    size_t boundary;        // its sample; 0 if none came
};

static uint64_t between(const struct sample *samples, size_t from, size_t to) {
    return (uint64_t)samples[to].time_ns - (uint64_t)samples[from].time_ns;
}

static struct run first_run(const struct bus_spec *bus, const struct sample *samples,
                            size_t count) {
    uint32_t active = bus->config & BUS_E_FALLING ? COMSEG_PIN_E : 0;
    uint32_t controls = bus->config & BUS_HAS_RS ? COMSEG_PIN_RS | COMSEG_PIN_RW : 0;
    struct run run = {0};
    size_t last = 0, last_edge = 0;
    uint64_t odd_gap_ns = 0;
    for (size_t at = 1; at < count && !run.boundary; at++) {
        uint32_t before = samples[at - 1].levels, now = samples[at].levels;
        bool is_edge = (before ^ now) & COMSEG_PIN_E;
        // After a reset, or with a strobe that rings, the count means nothing.
        if (!(before & COMSEG_PIN_RESET) ||
            (is_edge && last_edge && between(samples, last_edge, at) < bus->write.active / 4U))
            return (struct run){0};
        last_edge = is_edge ? at : last_edge;
        bool ends_strobe = (before & COMSEG_PIN_E) == active && (now & COMSEG_PIN_E) != active;
        bool other_kind = ends_strobe && last && ((before ^ samples[last - 1].levels) & controls);
        if (other_kind || !levels_select(bus->config, now))
            run.boundary = at;
        if (!ends_strobe || other_kind)
            continue;
        uint64_t gap_ns = between(samples, last, at);
        if (run.strobes % 2) {
            odd_gap_ns = gap_ns;
        } else if (run.strobes) {
            run.gaps_ns[0] += odd_gap_ns;
            run.gaps_ns[1] += gap_ns;
        }
        if (run.strobes < BYTE_BITS)
            run.ends[run.strobes] = at;
        run.strobes++;
        last = at;
    }
    return run;
}

// The nibbles 3, 3 begin the sequence that brings a chip into step from any state.
static bool wakes_chip(const struct run *run, const struct sample *samples) {
    const uint32_t pins = COMSEG_PIN_RS | COMSEG_PIN_RW | HIGH_NIBBLE;
    return run->strobes >= 2 && (samples[run->ends[0] - 1].levels & pins) == WAKE_UP &&
           (samples[run->ends[1] - 1].levels & pins) == WAKE_UP;
}

// Where only the first byte of a selection is a command, a torn selection is of no use at all.
static struct joining join_selection(const struct run *run, const struct sample *samples,
                                     unsigned per_byte) {
    if (!run->strobes)
        return (struct joining){0};
    if (run->boundary && (run->strobes % per_byte ||
                          ((samples[0].levels ^ samples[run->boundary].levels) & COMSEG_PIN_E)))
        return (struct joining){run->boundary,
                                "the capture begins within a command, which is passed over"};
    return (struct joining){
        0, "the capture begins with the chip selected; its first byte is taken for a command"};
}

static struct joining join_chip(const comseg *device, const struct sample *samples, size_t count) {
    const struct bus_spec *bus = setup_bus(device_setup(device));
    unsigned per_byte = BYTE_BITS / (unsigned)__builtin_popcount(device_data_pins(device));
    // Nothing counts before a start byte.
    if (!count || !levels_select(bus->config, samples[0].levels) || (bus->config & BUS_START_BYTE))
        return (struct joining){0};
    struct run run = first_run(bus, samples, count);
    if (!(bus->config & BUS_HAS_RS))
        return join_selection(&run, samples, per_byte);

    size_t left_over = run.boundary ? run.strobes % per_byte : 0;
    // A host waits longer between bytes than between the halves of one, and that counts for more: a
    // stray nibble may just as well be the last.
    if (per_byte == 2 &&
        (run.gaps_ns[0] / 2 > run.gaps_ns[1] || run.gaps_ns[1] / 2 > run.gaps_ns[0]))
        left_over = run.gaps_ns[0] > run.gaps_ns[1];
    if (!left_over || (per_byte == 2 && wakes_chip(&run, samples)))
        return (struct joining){0};
    return (struct joining){run.ends[left_over - 1],
                            "the capture begins within a byte, which is passed over"};
}

// The first sample from `at` on at which a transfer has stopped; 0 if there is none.
static size_t next_stop(const struct sample *samples, size_t at, size_t count) {
    for (; at + 1 < count; at++)
        if ((samples[at].levels & I2C_LINES) == COMSEG_PIN_SCL &&
            (samples[at + 1].levels & I2C_LINES) == I2C_LINES)
            return at + 1;
    return 0;
}

// The chip's pins are worked out by an expander of our own, and then joined as any others are. A
// first sample that looks like a START is taken for one only if the backpack's address follows.
static struct joining join_backpack(const comseg *device, const struct sample *samples,
                                    size_t count) {
    const struct backpack_setup *backpack = &device_setup(device)->backpack;
    struct pcf8574 expander = pcf8574_at_power_on(I2C_LINES);
    struct sample *pins = allocate((count + 1) * sizeof *pins);
    size_t writes = 0;
    bool addressed = false;
    size_t stop = next_stop(samples, 0, count);
    pins[writes++] = (struct sample){.time_ns = samples->time_ns, .levels = COMSEG_PIN_RESET};
    for (size_t at = 0; at < count; at++) {
        unsigned events = pcf8574_step(&expander, backpack->address, samples[at].levels, true);
        addressed |= at < stop && (events & PCF8574_ADDRESSED);
        if (events & PCF8574_WRITTEN) // its line is the sample that it came from
            pins[writes++] =
                (struct sample){samples[at].time_ns, at,
                                port_to_pins(backpack, expander.latch) | COMSEG_PIN_RESET, 0};
    }
    struct joining joining = join_chip(device, pins, writes);
    if (joining.first)
        joining.first = next_stop(samples, pins[joining.first].line, count);
    else if (!addressed && (samples->levels & I2C_LINES) != I2C_LINES)
        joining =
            (struct joining){stop, "the capture begins within a transfer, which is passed over"};
    free(pins);
    return joining.first ? joining : (struct joining){0};
}

struct joining find_joining(const comseg *device, const struct sample *samples, size_t count) {
    bool behind_backpack = count && device_setup(device)->backpack.fitted;
    return (behind_backpack ? join_backpack : join_chip)(device, samples, count);
}
