// Picks the bus and the scope that fit the far end best, by trying to wire each.
#include <string.h>

#include "firmware/array.h"
#include "sim/command/capture/wiring_attempt.h"
#include "sim/model/setup.h"

// ---- Buses

// In order of weight: the bus has every signal that --pin names; --pin data= or sda= says serial;
// more pins are found than are missing; none is missing; the signals go by the bus's own names. So
// D4-D7 mean four bits, but D1-D7 mean eight with one missing.
static long fitness(const struct attempt *attempt) {
    long missing = __builtin_popcount(missing_pins(attempt));
    const long scores[] = {-(long)attempt->strangers, attempt->names_data,
                           __builtin_popcount(attempt->settled) - missing, !missing,
                           attempt->usual_names};
    long total = 0;
    for (size_t index = 0; index < COUNT_OF(scores); index++)
        total = total * 4 * MAX_WIRES + scores[index];
    return total;
}

bool wiring_guess_bus(const struct far_end *end, const char *chip, struct bus_setting *setting,
                      struct diagnostic *diagnostic) {
    struct setup setup;
    comseg_error error;
    if (!setup_init(&setup, chip, &error))
        return diagnose(diagnostic, NULL, 0, "%s", error.message);
    long best = 0;
    bool has_strobe = false;
    for (unsigned index = 0; index < setup.chip->bus_count; index++) {
        struct attempt attempt;
        try_bus(&attempt, end, setup.chip, &setup.chip->buses[index], false);
        if (index > 0 && fitness(&attempt) <= best)
            continue;
        best = fitness(&attempt);
        has_strobe = attempt.settled & COMSEG_PIN_E;
        *setting = setting_of(attempt.bus);
    }
    if (!setting_word(setup.chip, "backpack", 0))
        return true;
    // Only SCL and SDA, by those names, suggest a backpack.
    struct attempt attempt;
    try_bus(&attempt, end, setup.chip, &backpack_bus, false);
    if (!attempt.strangers && (attempt.usual_names == 2 || end->pin_count) &&
        (!has_strobe || fitness(&attempt) > best))
        *setting = setting_of(attempt.bus);
    return true;
}

// ---- Scopes

static bool has_signals(const struct far_end *end, const struct chip_spec *chip,
                        struct wiring *wiring) {
    for (unsigned index = 0; index < chip->bus_count; index++) {
        struct attempt attempt;
        try_bus(&attempt, end, chip, end->backpack ? &backpack_bus : &chip->buses[index], true);
        *wiring = attempt.wiring;
        if (!attempt.strangers && !attempt.lacking && !missing_pins(&attempt) &&
            !lacks_framing(attempt.bus, attempt.settled))
            return true;
    }
    return false;
}

// Two scopes may be the two ends of the same wires.
static bool are_other_wires(const struct wiring *one, const struct wiring *other) {
    for (unsigned index = 0; index < one->count; index++)
        if (wire_on(other, one->wires[index].net))
            return false;
    return one->count && other->count;
}

bool wiring_choose_scope(struct far_end *end, const struct chip_spec *chip, const char *scope,
                         struct diagnostic *diagnostic) {
    struct search all = whole_search(end, "");
    if (scope && !search_narrow(&all, scope, end->within, end->path, end->line, diagnostic))
        return false;
    struct far_end trial = *end;
    struct wiring chosen = {0};
    for (size_t index = 0; index < all.count; index += trial.nearest_count) {
        trial.nearest = &all.channels[index];
        trial.nearest_count = search_scope_size(all, index);
        if (end->nearest && trial.nearest->depth > end->nearest->depth)
            break;
        struct wiring wiring;
        if (!search_covers(all, index) || !has_signals(&trial, chip, &wiring))
            continue;
        if (!end->nearest) {
            *end = trial;
            chosen = wiring;
        } else if (are_other_wires(&wiring, &chosen)) {
            return diagnose(diagnostic, end->path, end->line,
                            "both %.*s and %.*s have the signals of the %s; pick with --scope NAME",
                            (int)strlen(end->nearest->scope) - 1, end->nearest->scope,
                            (int)strlen(trial.nearest->scope) - 1, trial.nearest->scope,
                            chip->name);
        }
    }
    return true;
}
