// Each selection is laid out as a list of timed pin changes and checks, sorted, and then played.
#include "tests/support/pin_host.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/driver.h"

#define RS COMSEG_PIN_RS
#define RW COMSEG_PIN_RW
#define CS COMSEG_PIN_CS

// At equal times they are played in this order.
enum action { SAMPLE, SAMPLE_AGAIN, MAY_DRIVE, SET_PINS, MUST_NOT_DRIVE };

struct event {
    uint64_t time;
    enum action action;
    unsigned order;
    uint32_t pins, levels; // SET_PINS
    uint8_t *byte;         // samples: where they are shifted in
};

enum { MAX_EVENTS = 8192 };

static struct {
    const struct pin_bus *bus;
    bool long_strobes, late_reads_allowed;
    uint64_t next_lead, next_select, last_write;
    struct event events[MAX_EVENTS];
    unsigned event_count;
} host;

// The NJU6645's serial clock rests low, and its RS and R/W may change only while it is deselected.
static bool is_five_wire(void) {
    return host.bus->data_pins == 0x01 && host.bus->controls & RS;
}

static unsigned data_width(void) {
    return __builtin_popcount(host.bus->data_pins);
}

unsigned pin_host_strobes_per_byte(void) {
    return 8 / data_width();
}

static uint32_t strobe_pin(bool reading) {
    return host.bus->strobe == WR_RD && !reading ? COMSEG_PIN_WR : COMSEG_PIN_E;
}

static uint32_t active_level(void) {
    return host.bus->strobe == E_HIGH ? UINT32_MAX : 0;
}

static uint32_t deselected_level(void) {
    return has_start_byte() ? 0 : host.bus->controls & CS;
}

static uint32_t rest_levels(void) {
    uint32_t strobes = strobe_pin(false) | strobe_pin(true);
    return COMSEG_PIN_RESET | deselected_level() | (COMSEG_PIN_DATA & ~host.bus->data_pins) |
           (is_five_wire() ? 0 : strobes & ~active_level());
}

static uint64_t later(uint64_t one, uint64_t other) {
    return one > other ? one : other;
}

// ---- Laying out

static void add(struct event event) {
    expect_between(host.event_count, 0, MAX_EVENTS - 1);
    event.order = host.event_count;
    host.events[host.event_count++] = event;
}

static void set(uint64_t time, uint32_t pins, uint32_t levels) {
    add((struct event){.time = time, .action = SET_PINS, .pins = pins, .levels = levels});
}

enum { WRONG_BEFORE_NS = 2 };

static void window(uint64_t from, uint64_t to, uint32_t pins, uint32_t levels) {
    set(from - WRONG_BEFORE_NS, pins, ~levels);
    set(from, pins, levels);
    set(to, pins, ~levels);
}

static uint32_t control_levels(bool is_data, bool reading) {
    return (is_data != facts()->rs_low_for_data ? RS : 0) | (reading ? RW : 0);
}

static const struct limits *limits_of(bool reading) {
    return reading ? &host.bus->read : &host.bus->write;
}

static int active_ns(const struct limits *limits) {
    return host.long_strobes ? limits->cycle - limits->idle : limits->active;
}

static void lay_out_data(const struct selection *selection, unsigned index, uint64_t lead,
                         uint64_t trail) {
    unsigned byte = index / pin_host_strobes_per_byte();
    if (byte < selection->write_count) {
        unsigned shift = 8 - data_width() * (1 + index % pin_host_strobes_per_byte());
        window(trail - host.bus->write.data_setup, trail + host.bus->write.data_hold,
               host.bus->data_pins,
               (uint32_t)selection->writes[byte] >> shift << __builtin_ctz(host.bus->data_pins));
        host.last_write = trail;
    } else if (!selection->unanswered) {
        uint8_t *into = &selection->reads[byte - selection->write_count];
        bool has_lead = !is_five_wire() || index > 0;
        add((struct event){.time = has_lead ? lead + host.bus->read.data_delay : trail,
                           .action = SAMPLE,
                           .byte = into});
        if (!host.late_reads_allowed)
            add((struct event){
                .time = trail + host.bus->read.read_hold, .action = SAMPLE_AGAIN, .byte = into});
    }
}

// A bus with no read strobe of its own is the device's until the selection ends.
static bool reads_keep_the_bus(void) {
    return host.bus->strobe == E_LOW;
}

// Returns the time of the trailing edge.
static uint64_t lay_out_strobe(const struct selection *selection, unsigned index, uint64_t lead) {
    bool reading = index >= selection->write_count * pin_host_strobes_per_byte();
    const struct limits *limits = limits_of(reading);
    uint64_t trail = lead + active_ns(limits);
    if (!is_five_wire() || index > 0)
        set(lead, strobe_pin(reading), active_level());
    set(trail, strobe_pin(reading), ~active_level());
    if (!is_five_wire())
        window(lead - limits->control_setup, trail + limits->control_hold,
               host.bus->controls & (RS | RW), control_levels(selection->data, reading));
    lay_out_data(selection, index, lead, trail);
    if (reading && !selection->unanswered) {
        add((struct event){.time = lead, .action = MAY_DRIVE});
        if (!reads_keep_the_bus())
            add((struct event){.time = trail + limits->read_release, .action = MUST_NOT_DRIVE});
    }
    host.next_lead = lead + limits->cycle;
    return trail;
}

static void lay_out(const struct selection *selection) {
    enum { LONGEST_SETUP_NS = 40 };
    bool reading = selection->write_count == 0;
    const struct limits *limits = limits_of(reading);
    unsigned first_read = selection->write_count * pin_host_strobes_per_byte();
    unsigned strobes = selection->strobes
                           ? selection->strobes
                           : first_read + selection->read_count * pin_host_strobes_per_byte();
    // Five wires have no first leading edge, so select is timed to the trailing one.
    int select_lead = limits->select_setup - (is_five_wire() ? active_ns(limits) : 0);
    uint64_t earliest = comseg_now(dut()) + LONGEST_SETUP_NS + WRONG_BEFORE_NS;
    host.next_lead = later(later(host.next_lead, earliest),
                           later(host.next_select, comseg_now(dut())) + select_lead);
    uint64_t selected = 0, trail = 0;
    for (unsigned index = 0; index < strobes; index++) {
        if (index == first_read)
            host.next_lead = later(host.next_lead, host.last_write + selection->turnaround_ns);
        if (index == 0)
            selected = host.next_lead - select_lead;
        trail = lay_out_strobe(selection, index, host.next_lead);
    }
    uint64_t deselected = trail + later(limits->select_hold, limits->read_release);
    set(selected, host.bus->controls & CS, ~deselected_level());
    if (!selection->stay_selected) {
        set(deselected, host.bus->controls & CS, deselected_level());
        add((struct event){.time = deselected, .action = MUST_NOT_DRIVE});
    }
    if (is_five_wire()) {
        uint32_t levels = control_levels(selection->data, reading);
        set(selected - WRONG_BEFORE_NS, RS | RW, ~levels);
        set(selected - 1, RS | RW, levels);
        if (!selection->stay_selected)
            set(deselected, RS | RW, ~levels);
        set(host.next_lead, COMSEG_PIN_E, 0);
    }
    host.next_select = deselected + limits->select_gap;
}

// ---- Playing

static int by_time(const void *left, const void *right) {
    const struct event *one = left, *other = right;
    if (one->time != other->time)
        return one->time < other->time ? -1 : 1;
    if (one->action != other->action)
        return one->action < other->action ? -1 : 1;
    return one->order < other->order ? -1 : 1;
}

static unsigned sample(void) {
    uint32_t driven;
    uint32_t levels = comseg_device_pins(dut(), &driven);
    expect_equal(driven & host.bus->data_pins, host.bus->data_pins);
    return (levels & host.bus->data_pins) >> __builtin_ctz(host.bus->data_pins);
}

static void expect_bus_released(void) {
    uint32_t driven;
    comseg_device_pins(dut(), &driven);
    if (driven & COMSEG_PIN_DATA)
        fail_at(HERE, "the device drives data pins %02Xh against the host, whose pins are %04Xh",
                driven & COMSEG_PIN_DATA, comseg_host_pins(dut()));
}

static void play(void) {
    qsort(host.events, host.event_count, sizeof *host.events, by_time);
    bool may_drive = false;
    for (const struct event *event = host.events; event < host.events + host.event_count; event++) {
        wait_until(event->time);
        if (!may_drive)
            expect_bus_released();
        if (event->action == SET_PINS)
            comseg_set_pins(dut(), (comseg_host_pins(dut()) & ~event->pins) |
                                       (event->levels & event->pins));
        else if (event->action == SAMPLE)
            *event->byte = *event->byte << data_width() | sample();
        else if (event->action == SAMPLE_AGAIN)
            expect_equal(sample(), *event->byte & ((1U << data_width()) - 1));
        else
            may_drive = event->action == MAY_DRIVE;
        if (!may_drive)
            expect_bus_released();
    }
    host.event_count = 0;
}

// Respells a selection as a start byte and padded halves. A read gets no answer.
static void frame(struct selection *selection) {
    static uint8_t bytes[MAX_EVENTS / 32];
    size_t count = selection->write_count + selection->read_count;
    expect_between(count, 0, sizeof bytes / 2.0 - 1);
    bytes[0] = 0xf8 | (selection->read_count ? 4 : 0) | (selection->data ? 2 : 0);
    for (size_t i = 0; i < count; i++) {
        unsigned byte = i < selection->write_count ? selection->writes[i] : noise(i);
        bytes[1 + 2 * i] = byte & 0xf0;
        bytes[2 + 2 * i] = byte << 4;
    }
    selection->writes = bytes;
    selection->write_count = 1 + 2 * count;
    selection->read_count = 0;
}

void pin_host_select(struct selection selection) {
    if (has_start_byte())
        frame(&selection);
    lay_out(&selection);
    play();
}

void pin_host_talk_to_a_neighbour(void) {
    if (!(host.bus->controls & CS))
        return;
    const struct limits *limits = limits_of(!has_start_byte());
    uint64_t lead = later(host.next_lead, comseg_now(dut())) + limits->cycle;
    for (unsigned strobe = 0; strobe < 3; strobe++, lead += limits->cycle) {
        bool reading = strobe % 2;
        set(lead - limits->control_setup, host.bus->data_pins | (host.bus->controls & (RS | RW)),
            noise(lead) | control_levels(noise(lead) & 1, reading));
        set(lead, strobe_pin(reading), ~rest_levels());
        set(lead + limits->active, strobe_pin(reading), rest_levels());
    }
    host.next_lead = host.next_select = lead;
    play();
}

void pin_host_allow_late_reads(void) {
    host.late_reads_allowed = true;
}

void pin_host_end(void) {
    wait_ns(1 * US);
    comseg_set_pins(dut(), rest_levels());
    wait_ns(1 * US);
}

void pin_host_begin(bool long_strobes) {
    memset(&host, 0, sizeof host);
    host.long_strobes = long_strobes;
    host.bus = bus_facts();
    pin_host_end();
}
