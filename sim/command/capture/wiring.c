#include "sim/command/capture/wiring.h"

#include <comseg.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/command/capture/signal_names.h"
#include "sim/command/capture/wiring_attempt.h"
#include "sim/files/notes.h"
#include "sim/model/setup.h"

#define ALL_PINS ((1U << MAX_WIRES) - 1)

uint32_t floating_levels(const struct bus_spec *bus) {
    return bus_rest_levels(bus) | COMSEG_PIN_DATA;
}

struct bus_setting setting_of(const struct bus_spec *bus) {
    struct bus_setting setting;
    snprintf(setting.text, sizeof setting.text, "%s=%s", bus == &backpack_bus ? "backpack" : "bus",
             bus->name);
    return setting;
}

static uint32_t required_pins(const struct bus_spec *bus) {
    return bus->wired | (bus->config & BUS_WR_STROBE ? COMSEG_PIN_WR : COMSEG_PIN_E) |
           (bus->config & BUS_HAS_RS ? COMSEG_PIN_RS : 0);
}

static struct name_list list_signals(const struct bus_spec *bus, uint32_t pins) {
    struct name_list list = {0};
    // Controls first, as on a connector.
    for (unsigned index = 0; index < MAX_WIRES; index++) {
        const char *name = bus_pin_name(bus, pins & 1U << (index + 8) % MAX_WIRES);
        if (name)
            name_list_add(&list, name);
    }
    return list;
}

// Only the first fault is told.
static bool should_tell(struct attempt *attempt) {
    bool first = !attempt->failed;
    attempt->failed = true;
    return first && !attempt->scouting;
}

__attribute__((format(printf, 2, 3))) static void fault_with_listing(struct attempt *attempt,
                                                                     const char *format, ...) {
    if (!should_tell(attempt))
        return;
    char cause[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const struct far_end *end = attempt->end;
    diagnose(&attempt->fault, end->path, end->line, "%s; %s%s", cause,
             end->listing ? "" : "the channels found are ",
             end->listing ? end->listing : search_listing(attempt->search).text);
}

struct search whole_search(const struct far_end *end, const char *within) {
    return (struct search){end->channels->items, end->channels->count, within};
}

uint32_t wiring_pins(const struct wiring *wiring) {
    uint32_t pins = 0;
    for (unsigned index = 0; index < wiring->count; index++)
        pins |= wiring->wires[index].pin;
    return pins;
}

const struct wire *wire_on(const struct wiring *wiring, size_t net) {
    for (unsigned index = 0; index < wiring->count; index++)
        if (wiring->wires[index].net == net)
            return &wiring->wires[index];
    return NULL;
}

static void add_wire(struct attempt *attempt, uint32_t pin, size_t net) {
    attempt->wiring.wires[attempt->wiring.count++] = (struct wire){pin, net};
    attempt->wiring.fixed &= ~pin;
}

// ---- --pin

// A name that is not in the nearest scope may be in another, and a path may lead anywhere.
static struct bits find_told(const struct attempt *attempt, const char *name, bool as_bus) {
    const struct far_end *end = attempt->end;
    struct bits bits = search_bits(attempt->search, name, as_bus);
    if (!bits.count && !attempt->scouting)
        bits = search_bits(whole_search(end, end->within), name, as_bus);
    if (!bits.count && strchr(name, '.'))
        bits = search_bits(whole_search(end, ""), name, as_bus);
    return bits;
}

// The data bus takes the top of what it is given: four bits are D4-D7, and so are the top four of
// eight on a bus that has no more.
static void wire_as_told(struct attempt *attempt, uint32_t pins, const char *option,
                         const char *name, bool as_bus) {
    const char *noun = attempt->end->noun;
    struct bits bits = find_told(attempt, name, as_bus);
    bool fits = as_bus ? bits.count == 4 || bits.count == 8 : bits.count == 1;
    attempt->lacking |= !fits;
    if (!bits.count)
        fault_with_listing(attempt, "--pin %.100s: no such %s", option, noun);
    else if (bits.found.rival)
        fault_with_listing(attempt, "--pin %.100s is ambiguous: it could be %.400s", option,
                           choice_listing(&bits.found).text);
    else if (!fits)
        fault_with_listing(attempt, "--pin %.100s: that is %u bit%s wide; %s", option, bits.count,
                           bits.count == 1 ? "" : "s",
                           as_bus ? "pick 4 or 8, as in NAME[7:0]"
                                  : "pick one, as in NAME[0], or tie the data bus with d=NAME");
    for (unsigned index = 0; fits && index < bits.count; index++) {
        uint32_t pin = as_bus ? pins & 1U << (8 - bits.count + index) : pins;
        const struct wire *rival = wire_on(&attempt->wiring, bits.nets[index]);
        // A select is sometimes joined to a strobe; any other pair is a slip.
        if (pin && rival && !((rival->pin | pin) & COMSEG_PIN_CS))
            fault_with_listing(attempt, "--pin %.100s: that %s is also given to %s", option, noun,
                               bus_pin_name(attempt->bus, rival->pin));
        else if (pin)
            add_wire(attempt, pin, bits.nets[index]);
    }
    attempt->settled |= as_bus && bits.count == 4 ? pins & 0xf0 : pins;
}

static void apply_option(struct attempt *attempt, const char *option) {
    const struct bus_spec *bus = attempt->bus;
    const char *name = strchr(option, '=');
    if (!name || name == option || !name[1]) {
        if (should_tell(attempt))
            diagnose(&attempt->fault, NULL, 0, "--pin %.100s is not SIGNAL=NAME", option);
        return;
    }
    char signal[16];
    snprintf(signal, sizeof signal, "%.*s", (int)(name++ - option), option);
    bool as_bus = (strcasecmp(signal, "d") == 0 || strcasecmp(signal, "db") == 0) &&
                  !(bus->config & BUS_SERIAL);
    uint32_t pins = as_bus ? bus->wired : bus_find_pin(bus, signal);
    if (!pins) {
        attempt->strangers++;
        if (should_tell(attempt))
            diagnose(&attempt->fault, NULL, 0,
                     "--pin %.100s: the %s with %s has no signal '%s'; it has %s", option,
                     attempt->chip->name, setting_of(bus).text, signal,
                     list_signals(bus, ALL_PINS).text);
        return;
    }
    pins &= ~attempt->settled;
    if (!pins)
        return;
    if (!as_bus) {
        attempt->usual_names += is_usual_name(bus, signal);
        attempt->names_data |= pins == 1 && is_usual_name(bus, signal);
    }
    bool low = strcasecmp(name, "low") == 0, high = strcasecmp(name, "high") == 0;
    // A path says nothing about which scope has the other signals.
    if (low || high || (attempt->scouting && strchr(name, '.'))) {
        attempt->settled |= pins;
        attempt->wiring.fixed = high ? attempt->wiring.fixed | pins : attempt->wiring.fixed & ~pins;
    } else {
        wire_as_told(attempt, pins, option, name, as_bus);
    }
}

// ---- Names

// A rank has these, in order of weight, above the depth of the scope.
#define RANK_FOREIGN (UINT64_C(1) << 34) // in a design, "lcd_rs" beats "rs"
#define RANK_VAGUE (UINT64_C(1) << 33)
#define RANK_DECORATED (UINT64_C(1) << 32)

static uint64_t rank_of(const struct attempt *attempt, const struct channel *channel,
                        struct name_match match) {
    return (attempt->end->simulated && !match.of_display ? RANK_FOREIGN : 0) |
           (match.likeness == NAME_VAGUE ? RANK_VAGUE : 0) |
           (match.likeness == NAME_DECORATED ? RANK_DECORATED : 0) | channel->depth;
}

// Beside "lcd_e", a plain "reset" is the design's own; and so is "data[7]" beside "lcd_data[3]".
static void drop_strangers(struct choice found[MAX_WIRES]) {
    const uint64_t doubts = RANK_FOREIGN | RANK_VAGUE;
    uint64_t best = doubts, best_data = doubts;
    for (unsigned bit = 0; bit < MAX_WIRES; bit++) {
        uint64_t doubt = found[bit].channel ? found[bit].rank & doubts : doubts;
        best = doubt < best ? doubt : best;
        if (1U << bit & COMSEG_PIN_DATA && doubt < best_data)
            best_data = doubt;
    }
    for (unsigned bit = 0; bit < MAX_WIRES; bit++)
        if ((1U << bit & COMSEG_PIN_DATA && (found[bit].rank & doubts) > best_data) ||
            (1U << bit == COMSEG_PIN_RESET && (found[bit].rank & doubts) > best))
            found[bit].channel = NULL;
}

// A channel that is wired already is not offered again: with --pin rs=D0, D0 is no data line.
static void offer_by_name(const struct attempt *attempt, const struct channel *channel,
                          struct choice found[MAX_WIRES]) {
    struct range range = channel->range;
    int lowest = range.left < range.right ? range.left : range.right;
    for (int bit = lowest; bit < lowest + (int)range_width(range) && bit < 8; bit++) {
        struct name_match match = match_signal_name(channel, bit, attempt->bus);
        size_t net = 0;
        if (!(match.pin & ~attempt->settled) || !channel_net(channel, bit, &net) ||
            wire_on(&attempt->wiring, net))
            continue;
        choice_offer(&found[__builtin_ctz(match.pin)], channel, net,
                     rank_of(attempt, channel, match));
    }
}

// What --pin would call the signal: a vector stands for the whole data bus.
static const char *signal_to_pin(const struct bus_spec *bus, uint32_t pin,
                                 const struct channel *channel) {
    return pin & COMSEG_PIN_DATA && range_width(channel->range) > 1 ? "d" : bus_pin_name(bus, pin);
}

// Beside "lcd_e", a plain "data" or "rw" may be the design's own. The numbers of "d[4:7]" name the
// lines, but those of "d[0:7]" may count from the highest.
static void find_doubts(struct wiring *wiring, const struct bus_spec *bus,
                        const struct choice found[MAX_WIRES]) {
    uint32_t of_display = 0;
    for (unsigned bit = 0; bit < MAX_WIRES; bit++)
        of_display |= found[bit].channel && !(found[bit].rank & RANK_FOREIGN) ? 1U << bit : 0;
    uint32_t controls = required_pins(bus) & ~(uint32_t)COMSEG_PIN_DATA;
    uint32_t doubtful = of_display & controls ? ~(of_display | controls | COMSEG_PIN_INT) : 0;
    for (unsigned bit = 0; bit < MAX_WIRES; bit++) {
        const struct channel *channel = found[bit].channel;
        if (channel && channel->range.left == 0 && channel->range.right > 0)
            wiring->ascending = channel;
        if (channel && doubtful >> bit & 1) {
            wiring->stranger = channel;
            wiring->stranger_pin = 1U << bit;
        }
    }
}

static void wire_by_name(struct attempt *attempt) {
    struct choice found[MAX_WIRES] = {0};
    for (size_t index = 0; index < attempt->search.count; index++)
        if (search_covers(attempt->search, index))
            offer_by_name(attempt, &attempt->search.channels[index], found);
    drop_strangers(found);
    find_doubts(&attempt->wiring, attempt->bus, found);

    for (unsigned bit = 0; bit < MAX_WIRES; bit++) {
        if (!found[bit].channel)
            continue;
        attempt->settled |= 1U << bit;
        attempt->usual_names += match_signal_name(found[bit].channel, 0, attempt->bus).usual;
        add_wire(attempt, 1U << bit, found[bit].net);
        const char *signal = signal_to_pin(attempt->bus, 1U << bit, found[bit].channel);
        if (found[bit].rival && 1U << bit != COMSEG_PIN_INT)
            fault_with_listing(attempt,
                               "%s is ambiguous: it could be %.400s (pick with --pin %s=NAME)",
                               signal, choice_listing(&found[bit]).text, signal);
    }
}

// ---- Buses

uint32_t missing_pins(const struct attempt *attempt) {
    return required_pins(attempt->bus) & ~attempt->settled;
}

static bool could_pin_vector(const struct attempt *attempt) {
    if (!(missing_pins(attempt) & COMSEG_PIN_DATA) || attempt->bus->config & BUS_SERIAL)
        return false;
    for (size_t index = 0; index < attempt->search.count; index++)
        if (range_width(attempt->search.channels[index].range) >= 4)
            return true;
    return false;
}

static const char *other_remedy(const struct attempt *attempt) {
    if (could_pin_vector(attempt))
        return ", or --pin d=VECTOR";
    bool could_be_i2c = !attempt->bus->open_drain && !(attempt->settled & ~COMSEG_PIN_E) &&
                        setting_word(attempt->chip, "backpack", 0);
    return could_be_i2c ? ", or for I2C --set backpack=pcf8574" : "";
}

static void check_complete(struct attempt *attempt) {
    if (!missing_pins(attempt) || attempt->scouting)
        return;
    struct name_list missing = list_signals(attempt->bus, missing_pins(attempt));
    fault_with_listing(attempt, "no %s for %.100s of the %s with %s (give --pin %.*s=NAME%s%s)",
                       attempt->end->noun, missing.text, attempt->chip->name,
                       setting_of(attempt->bus).text, (int)strcspn(missing.text, ","), missing.text,
                       strchr(missing.text, ',') ? " and so on" : "", other_remedy(attempt));
}

void try_bus(struct attempt *attempt, const struct far_end *end, const struct chip_spec *chip,
             const struct bus_spec *bus, bool scouting) {
    *attempt = (struct attempt){.end = end, .chip = chip, .bus = bus, .scouting = scouting};
    attempt->search = end->nearest ? (struct search){end->nearest, end->nearest_count, ""}
                                   : whole_search(end, end->within);
    attempt->wiring.fixed =
        floating_levels(bus) ^ (bus->config & BUS_HAS_SELECT ? COMSEG_PIN_CS : 0);
    // Backwards, because the last --pin for a signal wins.
    for (size_t index = end->pin_count; index-- > 0;)
        apply_option(attempt, end->pins[index]);
    for (size_t index = 0; index < end->usual_count; index++) {
        struct wire wire = end->usual[index];
        if (!(wire.pin & attempt->settled) && !wire_on(&attempt->wiring, wire.net)) {
            add_wire(attempt, wire.pin, wire.net);
            attempt->settled |= wire.pin;
        }
    }
    if (end->by_name)
        wire_by_name(attempt);
    check_complete(attempt);
}

bool wiring_connect(struct wiring *wiring, const struct far_end *end, const struct chip_spec *chip,
                    const struct bus_spec *bus, struct diagnostic *diagnostic) {
    struct attempt attempt;
    try_bus(&attempt, end, chip, bus, false);
    *wiring = attempt.wiring;
    if (attempt.failed)
        *diagnostic = attempt.fault;
    return !attempt.failed;
}

bool lacks_framing(const struct bus_spec *bus, uint32_t pins) {
    return !marks_data(bus->config) && !bus->open_drain && !(pins & COMSEG_PIN_CS);
}

void wiring_note_doubts(const struct wiring *wiring, const struct far_end *end,
                        const struct bus_spec *bus) {
    if (wiring->stranger) {
        const char *signal = signal_to_pin(bus, wiring->stranger_pin, wiring->stranger);
        note_input(NOTE_WIRING, end->path, end->line,
                   "%.40s is taken for %s, though it is not named for the display as others are; "
                   "if it is the design's own, give --pin %s=NAME, low or high",
                   wiring->stranger->name, signal, signal);
    }
    if (wiring->ascending)
        note_input(NOTE_WIRING, end->path, end->line,
                   "the data bus is numbered upwards, and its bit 0 is taken for the lowest; if "
                   "that is the highest, give --pin d=%.60s",
                   wiring->ascending->name);
    const char *select = bus_pin_name(bus, COMSEG_PIN_CS);
    if (lacks_framing(bus, wiring_pins(wiring)))
        note_input(NOTE_WIRING, end->path, end->line,
                   "there is no %s for %s, which marks each command, so all that follows the "
                   "first byte counts as its data; give --pin %s=NAME",
                   end->noun, select, select);
}
