// The pulse, set-up and hold rules, for any bus that sim/model/chip.h can describe.
#include <ctype.h>

#include "sim/model/check/follower.h"

#define SAVED struct timing
SAVED_TABLE(timing_saved, ALL(control_ns), ALL(data_ns), ALL(select_ns), ALL(deselect_ns),
            ALL(leading_ns), ALL(trailing_ns), ALL(first_strobe_ns), ALL(first_controls),
            ALL(changed_controls), ALL(ignored_data), ALL(last_was_read), ALL(fresh_selection),
            ALL(lone_nibble), ALL(stray));

// One change of the pins.
struct change {
    struct checker *checker;
    const struct bus_spec *bus;
    uint32_t before, after;
    uint64_t now_ns;
};

struct pin_name {
    char text[8];
};

static const char *const interval_formats[] = {
    [RULE_STROBE_CYCLE] = "a cycle of %s took %u ns; it must take at least %u ns",
    [RULE_STROBE_WIDTH] = "a pulse on %s lasted %u ns; it must last at least %u ns",
    [RULE_STROBE_GAP] = "%s rested for %u ns between pulses; it must rest for at least %u ns",
    [RULE_CONTROL_SETUP] = "%s was set %u ns before the strobe; set it at least %u ns before",
    [RULE_CONTROL_HOLD] = "%s changed %u ns after the strobe; hold it for at least %u ns",
    [RULE_SELECT_SETUP] = "%s fell %u ns before the strobe; lower it at least %u ns before",
    [RULE_SELECT_HOLD] = "%s rose %u ns after the strobe; hold it low for at least %u ns",
    [RULE_SELECT_GAP] = "%s was high for %u ns; it must stay high for at least %u ns",
    [RULE_DATA_SETUP] = "%s latched data that was %u ns old; set the data at least %u ns before",
    [RULE_DATA_HOLD] = "%s changed %u ns after it was latched; hold the data for at least %u ns",
};

static const char *const high_select_formats[] = {
    [RULE_SELECT_SETUP] = "%s rose %u ns before the strobe; raise it at least %u ns before",
    [RULE_SELECT_HOLD] = "%s fell %u ns after the strobe; hold it high for at least %u ns",
    [RULE_SELECT_GAP] = "%s was low for %u ns; it must stay low for at least %u ns",
};

void timing_init(struct timing *timing) {
    *timing = (struct timing){.control_ns = COMSEG_NEVER,
                              .data_ns = COMSEG_NEVER,
                              .select_ns = COMSEG_NEVER,
                              .deselect_ns = COMSEG_NEVER,
                              .leading_ns = COMSEG_NEVER,
                              .trailing_ns = COMSEG_NEVER,
                              .first_strobe_ns = COMSEG_NEVER};
}

// Names the lowest of `pins`.
static struct pin_name pin_name(const struct bus_spec *bus, uint32_t pins) {
    struct pin_name name = {""};
    const char *lower = bus_pin_name(bus, pins & -pins);
    for (size_t i = 0; lower && lower[i] && i + 1 < sizeof name.text; i++)
        name.text[i] = (char)toupper((unsigned char)lower[i]);
    return name;
}

// The strobe pins that are at their active level.
static uint32_t active_strobes(const struct bus_spec *bus, uint32_t levels) {
    if (bus->config & BUS_WR_STROBE)
        return ~levels & (COMSEG_PIN_WR | COMSEG_PIN_RD);
    return (bus->config & BUS_E_FALLING ? levels : ~levels) & COMSEG_PIN_E;
}

static uint32_t control_pins(const struct bus_spec *bus) {
    return (bus->config & BUS_HAS_RS ? COMSEG_PIN_RS : 0) |
           (bus->config & (BUS_WR_STROBE | BUS_MATCH_TURNS) ? 0 : COMSEG_PIN_RW);
}

static bool is_selected(const struct bus_spec *bus, uint32_t levels) {
    return levels_select(bus->config, levels);
}

// On such a bus E is a clock: only its rising edges count, and it may rest at either level.
static bool is_clocked(const struct bus_spec *bus) {
    return !(bus->config & (BUS_WR_STROBE | BUS_E_FALLING));
}

static bool levels_read(const struct bus_spec *bus, uint32_t levels) {
    return bus->config & BUS_WR_STROBE ? !(levels & COMSEG_PIN_RD)
                                       : levels & control_pins(bus) & COMSEG_PIN_RW;
}

static const struct strobe_timing *limits(const struct bus_spec *bus, bool read) {
    return read ? &bus->read : &bus->write;
}

// Between a read and a write the datasheets do not say whose limit holds, so the milder one does.
static unsigned milder(unsigned one, unsigned other) {
    return one < other ? one : other;
}

static unsigned graded(const struct change *change, enum rule rule, uint32_t pins) {
    return rule | note_if(!(pins & ~change->bus->borrowed_limits));
}

// One write moves all of a backpack's pins together, however coarsely SCL was sampled. But a
// capture may have missed the write that prepared its first strobe.
static bool breaks_limit(const struct checker *checker, uint64_t from_ns, uint64_t to_ns,
                         unsigned least_ns) {
    if (from_ns == to_ns && least_ns && checker->setup->backpack.fitted)
        return !checker->capture || checker->timing.leading_ns != COMSEG_NEVER;
    return too_short(checker, from_ns, to_ns, least_ns);
}

static void require_between(const struct change *change, enum rule rule, uint32_t pins,
                            uint64_t from_ns, uint64_t to_ns, unsigned least_ns) {
    bool high_select = pins == COMSEG_PIN_CS && (change->bus->config & BUS_SELECT_HIGH);
    if (breaks_limit(change->checker, from_ns, to_ns, least_ns))
        REPORT(change->checker, graded(change, rule, pins),
               (high_select ? high_select_formats : interval_formats)[rule],
               pin_name(change->bus, pins).text, (unsigned)(to_ns - from_ns), least_ns);
}

static void require(const struct change *change, enum rule rule, uint32_t pins, uint64_t since_ns,
                    unsigned least_ns) {
    require_between(change, rule, pins, since_ns, change->now_ns, least_ns);
}

static void check_setup(const struct change *change, const struct strobe_timing *limit) {
    struct timing *timing = &change->checker->timing;
    require(change, RULE_CONTROL_SETUP, timing->changed_controls, timing->control_ns,
            limit->control_setup);
    if (!timing->fresh_selection)
        return;
    timing->fresh_selection = false;
    require(change, RULE_SELECT_SETUP, COMSEG_PIN_CS, timing->select_ns, limit->select_setup);
    require_between(
        change, RULE_SELECT_GAP, COMSEG_PIN_CS, timing->deselect_ns, timing->select_ns,
        milder(limit->select_gap, limits(change->bus, timing->last_was_read)->select_gap));
}

static void begin_strobe(const struct change *change, uint32_t strobe) {
    struct timing *timing = &change->checker->timing;
    const struct strobe_timing *last = limits(change->bus, timing->last_was_read);
    const struct strobe_timing *next = limits(change->bus, levels_read(change->bus, change->after));
    if (!is_clocked(change->bus))
        require(change, RULE_STROBE_CYCLE, strobe, timing->leading_ns,
                milder(last->cycle, next->cycle));
    require(change, RULE_STROBE_GAP, strobe, timing->trailing_ns, milder(last->idle, next->idle));
    if (!change->bus->rests_active)
        check_setup(change, next);
    timing->leading_ns = change->now_ns;
    timing->stray = false;
}

static void end_strobe(const struct change *change, uint32_t strobe, bool reading) {
    struct timing *timing = &change->checker->timing;
    const struct bus_spec *bus = change->bus;
    bool read = bus->config & BUS_MATCH_TURNS ? reading : levels_read(bus, change->before);
    const struct strobe_timing *limit = limits(bus, read);
    if (is_clocked(bus)) {
        require(change, RULE_STROBE_CYCLE, strobe, timing->trailing_ns, limit->cycle);
        check_setup(change, limit);
    }
    require(change, RULE_STROBE_WIDTH, strobe, timing->leading_ns, limit->active);
    if (!read)
        require(change, RULE_DATA_SETUP, strobe, timing->data_ns, limit->data_setup);
    timing->trailing_ns = timing->stray ? COMSEG_NEVER : change->now_ns;
    timing->last_was_read = read;
}

static void change_controls(const struct change *change, uint32_t pins, bool mid_strobe) {
    struct timing *timing = &change->checker->timing;
    const struct strobe_timing *last = limits(change->bus, timing->last_was_read);
    if (mid_strobe && !timing->stray && is_selected(change->bus, change->before))
        REPORT(change->checker, graded(change, RULE_CONTROL_SETUP, pins),
               "%s changed during the strobe; set it at least %u ns before, and hold it to the end",
               pin_name(change->bus, pins).text,
               limits(change->bus, levels_read(change->bus, change->after))->control_setup);
    else
        require(change, RULE_CONTROL_HOLD, pins, timing->trailing_ns, last->control_hold);
    timing->control_ns = change->now_ns;
    timing->changed_controls = pins;
}

static void change_data(const struct change *change, uint32_t pins) {
    struct timing *timing = &change->checker->timing;
    if (!timing->last_was_read)
        require(change, RULE_DATA_HOLD, pins, timing->trailing_ns, change->bus->write.data_hold);
    timing->data_ns = change->now_ns;
}

static void begin_selection(const struct change *change, bool mid_strobe) {
    struct timing *timing = &change->checker->timing;
    if (mid_strobe)
        REPORT(change->checker, graded(change, RULE_SELECT_SETUP, COMSEG_PIN_CS),
               "CS fell during the strobe; lower it at least %u ns before",
               limits(change->bus, levels_read(change->bus, change->after))->select_setup);
    if (active_strobes(change->bus, change->before))
        timing->leading_ns = COMSEG_NEVER;
    timing->select_ns = change->now_ns;
    timing->fresh_selection = true;
}

static void end_selection(const struct change *change, bool mid_strobe) {
    struct timing *timing = &change->checker->timing;
    if (mid_strobe && !timing->stray)
        REPORT(change->checker, graded(change, RULE_SELECT_HOLD, COMSEG_PIN_CS),
               "CS rose during the strobe; hold it low until at least %u ns after",
               limits(change->bus, levels_read(change->bus, change->before))->select_hold);
    else
        require(change, RULE_SELECT_HOLD, COMSEG_PIN_CS, timing->trailing_ns,
                limits(change->bus, timing->last_was_read)->select_hold);
    timing->deselect_ns = change->now_ns;
}

// When pins change together, a strobe ends before the others move, and begins after.
static void check_change(const struct change *change, bool reading) {
    const struct bus_spec *bus = change->bus;
    uint32_t moved = change->before ^ change->after;
    uint32_t was_active = active_strobes(bus, change->before);
    uint32_t is_active = active_strobes(bus, change->after);
    bool was_selected = is_selected(bus, change->before);
    bool selected = is_selected(bus, change->after);
    bool mid_strobe = (was_active & is_active) && !is_clocked(bus);
    uint32_t data = moved & bus->wired & ~change->checker->timing.ignored_data;

    if (was_selected && (was_active & ~is_active))
        end_strobe(change, was_active & ~is_active, reading);
    if (moved & control_pins(bus))
        change_controls(change, moved & control_pins(bus), mid_strobe);
    if (data)
        change_data(change, data);
    if (selected && !was_selected)
        begin_selection(change, mid_strobe);
    if (was_selected && !selected)
        end_selection(change, mid_strobe);
    if (!selected || !(is_active & ~was_active))
        return;
    if (is_active == (COMSEG_PIN_WR | COMSEG_PIN_RD))
        REPORT(change->checker, RULE_STROBE_OVERLAP,
               "WR and RD were low together; keep one high while the other pulses");
    else
        begin_strobe(change, is_active);
}

void checker_pins(struct checker *checker, uint64_t now_ns, uint32_t before, uint32_t after,
                  bool reading) {
    const struct change change = {checker, setup_bus(checker->setup), before, after, now_ns};
    checker->now.time_ns = now_ns;
    if (now_ns && !is_selected(change.bus, before))
        learn(checker, UNKNOWN_FRAMING);
    // A capture's first sample holds levels, not edges, and so do the pins at power-on.
    if ((checker->capture || checker->cold) && now_ns == 0)
        checker->timing.stray = !is_clocked(change.bus) && active_strobes(change.bus, after);
    else if (!checker->in_reset)
        check_change(&change, reading);
}
