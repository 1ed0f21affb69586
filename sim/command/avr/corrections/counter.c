// As in the datasheets' timing diagrams, a match acts at the tick on which the count leaves it.
#include "sim/command/avr/corrections/counter.h"

#include "sim/model/clock.h"

static uint16_t top_of(const struct counter *counter) {
    switch (counter->waveform.top) {
    case TOP_OCRA:
        return counter->compares[0].value;
    case TOP_OCRC:
        return counter->compares[2].value;
    case TOP_ICR:
        return counter->capture;
    default:
        return counter->waveform.fixed_top;
    }
}

static bool has_two_slopes(const struct counter *counter) {
    return counter->waveform.kind >= PHASE_CORRECT;
}

static void load_compares(struct counter *counter) {
    for (unsigned index = 0; index < counter->compare_count; index++)
        counter->compares[index].value = counter->compares[index].written;
}

void counter_settle(struct counter *counter) {
    counter->down &= has_two_slopes(counter) && counter->count;
    if (counter->waveform.kind == NO_PWM)
        load_compares(counter);
}

// In a PWM mode only output A can toggle, and only if TOP is in a register.
bool counter_drives(const struct counter *counter, unsigned index) {
    enum compare_action action = counter->compares[index].action;
    return action != DISCONNECTED && (action != TOGGLE || counter->waveform.kind == NO_PWM ||
                                      (index == 0 && counter->waveform.top != TOP_FIXED));
}

// A match on the way down, and BOTTOM in fast PWM, undo what one on the way up does.
static void set_or_clear(struct compare *compare, bool undoes) {
    if (compare->action >= CLEAR)
        compare->level = (compare->action == SET) != undoes;
}

static void match(struct counter *counter, unsigned index) {
    struct compare *compare = &counter->compares[index];
    if (compare->action == TOGGLE && counter_drives(counter, index))
        compare->level = !compare->level;
    set_or_clear(compare, counter->down);
}

void counter_force(struct counter *counter, unsigned index) {
    if (counter->waveform.kind == NO_PWM)
        match(counter, index);
}

static unsigned step_one_slope(struct counter *counter, bool at_top) {
    bool at_max = counter->count == counter->max;
    counter->count = at_top || at_max ? 0 : counter->count + 1;
    if (counter->waveform.kind == NO_PWM)
        return at_max ? FLAG_OVERFLOW : 0;
    if (!at_top)
        return 0;
    load_compares(counter);
    for (unsigned index = 0; index < counter->compare_count; index++)
        set_or_clear(&counter->compares[index], true);
    return FLAG_OVERFLOW;
}

// At TOP an output takes the level that its compare value implies, even if it missed the match.
// That keeps its pulse symmetrical about BOTTOM.
static void turn_at_top(struct counter *counter) {
    counter->down = true;
    if (counter->waveform.kind == PHASE_CORRECT)
        load_compares(counter);
    for (unsigned index = 0; index < counter->compare_count; index++) {
        struct compare *compare = &counter->compares[index];
        if (compare->value <= counter->count)
            set_or_clear(compare, compare->value == counter->count);
    }
}

static unsigned step_two_slopes(struct counter *counter, bool at_top) {
    if (at_top)
        turn_at_top(counter);
    if (!counter->down) {
        counter->count = (counter->count + 1) & counter->max;
        return 0;
    }
    if (counter->count && --counter->count)
        return 0;
    counter->down = false;
    if (counter->waveform.kind == PHASE_AND_FREQUENCY_CORRECT)
        load_compares(counter);
    return FLAG_OVERFLOW;
}

static unsigned tick(struct counter *counter) {
    bool at_top = counter->count == top_of(counter) && !counter->down &&
                  !(counter->blocked && counter->waveform.top != TOP_FIXED);
    unsigned flags = at_top && counter->waveform.top == TOP_ICR ? FLAG_CAPTURE : 0;
    for (unsigned index = 0; index < counter->compare_count && !counter->blocked; index++) {
        if (counter->count != counter->compares[index].value)
            continue;
        flags |= 1U << index;
        match(counter, index);
    }
    counter->blocked = false;
    return flags | (has_two_slopes(counter) ? step_two_slopes : step_one_slope)(counter, at_top);
}

// A value that the count has passed is further than any other.
static uint64_t ticks_to(const struct counter *counter, unsigned value) {
    return counter->down ? counter->count - value : value - counter->count;
}

unsigned counter_quiet_ticks(const struct counter *counter) {
    if (counter->blocked || (counter->down && !counter->count))
        return 0;
    uint64_t ticks = counter->down ? ticks_to(counter, 1)
                                   : earlier_of(ticks_to(counter, top_of(counter)),
                                                ticks_to(counter, counter->max));
    for (unsigned index = 0; index < counter->compare_count; index++)
        ticks = earlier_of(ticks, ticks_to(counter, counter->compares[index].value));
    return (unsigned)ticks;
}

unsigned counter_advance(struct counter *counter, uint64_t ticks) {
    unsigned flags = 0;
    while (ticks) {
        unsigned quiet = (unsigned)earlier_of(counter_quiet_ticks(counter), ticks);
        counter->count = counter->down ? counter->count - quiet : counter->count + quiet;
        flags |= quiet ? 0 : tick(counter);
        ticks -= quiet ? quiet : 1;
    }
    return flags;
}
