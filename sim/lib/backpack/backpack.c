// Joins the expander's port to the chip's pins, and reports what is amiss on the I2C side.
#include <string.h>

#include "sim/lib/device.h"
#include "sim/model/check/follower.h"

enum { DATA_PINS = 0xf0, CHIP_PINS = COMSEG_PIN_RS | COMSEG_PIN_RW | COMSEG_PIN_E | DATA_PINS };
enum { MOST_LISTED = 4, SET_WORD_BITS = 64 };

#define SAVED struct backpack
SAVED_TABLE(backpack_saved, PART(expander, pcf8574_saved), SINCE(2, fresh), SINCE(2, addressed),
            SINCE(2, rose_ns), SINCE(2, has_slave), SINCE(2, has_read), SINCE(2, read_port),
            SINCE(2, unanswered), SINCE(2, answered));

// ---- The port

static void set_chip_pins(comseg *device, uint32_t pins, uint32_t levels, bool check) {
    device_set_pins(device, (device->bus.levels & ~pins) | (levels & pins), check);
}

// The read that power-on begins has no leading edge. It is taken for one of the status, which moves
// nothing.
static uint32_t latched_pins(const comseg *device) {
    uint32_t pins = port_to_pins(&device->setup.backpack, device->backpack.expander.latch);
    return device->backpack.fresh && (pins & COMSEG_PIN_RW) ? pins & ~COMSEG_PIN_RS : pins;
}

// With init=, a host has been here before, and has left E low and the backlight on.
void backpack_power_on(comseg *device) {
    const struct backpack_setup *wiring = &device->setup.backpack;
    struct backpack *backpack = &device->backpack;
    backpack->expander = pcf8574_at_power_on(backpack->expander.lines);
    backpack->fresh = !device->setup.preset;
    if (!backpack->fresh)
        backpack->expander.latch = light_to_port(wiring, true);
    device->checker.log.muted = true;
    set_chip_pins(device, CHIP_PINS, latched_pins(device), false);
    device->checker.log.muted = false;
    device->checker.timing.stray = backpack->fresh; // the host cannot help that strobe
}

// A 1 in the latch is only a weak pull-up, which the chip can overcome.
static uint8_t port_levels(comseg *device) {
    uint32_t driven = 0;
    uint32_t levels = device_chip_pins(device, &driven);
    return device->backpack.expander.latch &
           ~pins_to_port(&device->setup.backpack, driven & ~levels);
}

// A recording of the chip's own pins would have the real answer on them, for comparison.
static void show_recorded_answer(comseg *device) {
    const struct backpack *backpack = &device->backpack;
    set_chip_pins(device, DATA_PINS,
                  backpack->has_read && !backpack->fresh
                      ? port_to_pins(&device->setup.backpack, backpack->read_port)
                      : device_chip_pins(device, NULL),
                  false);
}

static void drive_chip(comseg *device) {
    struct backpack *backpack = &device->backpack;
    if (!(latched_pins(device) & COMSEG_PIN_E)) {
        if (device->checker.recorded && bus_is_reading(&device->bus) &&
            (device->bus.levels & COMSEG_PIN_E))
            show_recorded_answer(device);
        backpack->has_read = backpack->fresh = false;
    }
    set_chip_pins(device, CHIP_PINS, latched_pins(device), true);
}

bool comseg_backlight(const comseg *device) {
    return device && (!has_backpack(device) ||
                      port_lights(&device->setup.backpack, device->backpack.expander.latch));
}

// ---- Notes

static bool in_set(const uint64_t *set, unsigned address) {
    return set[address / SET_WORD_BITS] >> address % SET_WORD_BITS & 1;
}

struct address_list {
    char text[sizeof "addresses" + MOST_LISTED * sizeof " 00h," + sizeof " and 128 more"];
    char advice[sizeof ", unless address=00 is set"];
};

static struct address_list list_addresses(const uint64_t *set) {
    unsigned total = __builtin_popcountll(set[0]) + __builtin_popcountll(set[1]), listed = 0;
    struct address_list list = {"", ""};
    char *end = list.text + sprintf(list.text, total > 1 ? "addresses" : "address");
    for (unsigned address = 0; address <= LAST_I2C_ADDRESS && listed < MOST_LISTED; address++) {
        if (!in_set(set, address))
            continue;
        end += sprintf(end, "%s %02Xh", listed++ ? "," : "", address);
        if (total == 1 && is_slave_address(address))
            sprintf(list.advice, ", unless address=%02X is set", address);
    }
    if (total > listed)
        sprintf(end, " and %u more", total - listed);
    return list;
}

#define UNANSWERED "nothing acknowledged I2C %s; the backpack is at %02Xh%s"

// A scan of the bus is one note, whose list grows.
static void note_unanswered(comseg *device) {
    struct address_list list = list_addresses(device->backpack.unanswered);
    unsigned own = device->setup.backpack.address;
    NOTE(&device->checker, RULE_I2C_ADDRESS, UNANSWERED, list.text, own, list.advice);
    struct log_list *notes = &device->checker.log.notes;
    for (struct log_entry *note = notes->entries; note < notes->entries + notes->count; note++)
        if (note->rule == RULE_I2C_ADDRESS && !note->provisional)
            snprintf(note->message, sizeof note->message, UNANSWERED, list.text, own, list.advice);
}

void backpack_explain_blank(comseg *device) {
    const struct backpack *backpack = &device->backpack;
    struct checker *checker = &device->checker;
    if (backpack->addressed || checker->explained ||
        !(backpack->answered[0] | backpack->answered[1]))
        return;
    struct address_list list = list_addresses(backpack->answered);
    checker->log.provisional = true;
    NOTE(checker, RULE_I2C_ADDRESS, "the host used only I2C %s; the backpack is at %02Xh%s",
         list.text, device->setup.backpack.address, list.advice);
    checker->log.provisional = false;
}

// The data bits of its own transfers count. Others on the bus may well be clocked faster.
static void check_rate(comseg *device) {
    struct backpack *backpack = &device->backpack;
    uint64_t now = device->engine->now;
    if (backpack->expander.phase >= PHASE_WRITING && backpack->expander.clocks > 1 &&
        too_short(&device->checker, backpack->rose_ns, now, SCL_PERIOD_NS - SCL_PERIOD_NS / 100))
        NOTE(&device->checker, RULE_I2C_RATE,
             "a cycle of SCL took %u ns; a PCF8574 is rated for 100 kHz, which is %u ns",
             (unsigned)(now - backpack->rose_ns), SCL_PERIOD_NS);
    backpack->rose_ns = now;
}

// ---- The lines

static void take_events(comseg *device, unsigned events, bool others_pull) {
    struct backpack *backpack = &device->backpack;
    struct pcf8574 *expander = &backpack->expander;
    if (events & PCF8574_PASSED_BY) {
        mark_written(others_pull ? backpack->answered : backpack->unanswered, expander->byte >> 1);
        if (!others_pull)
            note_unanswered(device);
    }
    if (events & PCF8574_ADDRESSED) {
        backpack->addressed = true;
        backpack->has_slave = others_pull;
    }
    if (events & PCF8574_WRITTEN)
        drive_chip(device);
    if (events & PCF8574_READ) {
        backpack->has_read = backpack->has_slave && (device->bus.levels & COMSEG_PIN_E);
        backpack->read_port = expander->byte;
    }
    if (events & PCF8574_SAMPLES)
        expander->answer = port_levels(device);
}

void backpack_set_lines(comseg *device, uint32_t levels) {
    struct pcf8574 *expander = &device->backpack.expander;
    if (expander->phase == PHASE_UNKNOWN && expander->lines == I2C_LINES &&
        !device->backpack.rose_ns && device->engine->now > SCL_PERIOD_NS)
        expander->phase = PHASE_FREE;
    bool rises = levels & ~expander->lines & COMSEG_PIN_SCL;
    unsigned events =
        pcf8574_step(expander, device->setup.backpack.address, levels, device->checker.recorded);
    if (rises) {
        device->checker.now.time_ns = device->engine->now;
        check_rate(device);
        take_events(device, events, !(levels & COMSEG_PIN_SDA));
    }
    if (device->observed_events & EVENT_PINS)
        device_report_pins(device);
}
