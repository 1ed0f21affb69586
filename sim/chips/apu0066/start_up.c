#include "sim/chips/apu0066/start_up.h"

enum {
    STEPS = 3,
    POWER_NS = 15000000,     // after VCC has reached 4.5 V
    LOW_POWER_NS = 40000000, // after 2.7 V
    AFTER_FIRST_NS = 4100000,
    AFTER_SECOND_NS = 100000,
};

static uint32_t power_ns(const struct checker *checker) {
    return checker->setup->low_supply ? LOW_POWER_NS : POWER_NS;
}

void start_up_begin(struct checker *checker, struct start_up *start_up) {
    bool sees_power_on = checker->cold || (checker->in_reset && checker->reset_ns != COMSEG_NEVER);
    *start_up = (struct start_up){.to_come = STEPS};
    checker->advised_ns = sees_power_on ? power_ns(checker) : 0;
}

static void take_first(struct checker *checker, struct start_up *start_up) {
    start_up->first = checker->now;
    if (too_short(checker, checker->reset_ns, checker->access_ns, checker->advised_ns))
        start_up->early_ns = checker->advised_ns - (checker->access_ns - checker->reset_ns);
}

// One 3xh alone is a plain Function Set. Only the next shows that the host means the sequence.
static void take_later(struct checker *checker, struct start_up *start_up) {
    if (start_up->early_ns)
        NOTE_AT(checker, start_up->first, RULE_INIT_WAIT,
                "initialising by instruction began %u.%03u us after power-on; wait more than %u ms",
                MICROSECONDS(power_ns(checker) - start_up->early_ns), power_ns(checker) / 1000000);
    start_up->early_ns = 0;

    checker->log.assumption = checker->capture ? "the capture has the first Function Set" : NULL;
    checker->log.cause = start_up->to_come == 1 ? "third" : "second";
    if (too_short(checker, checker->written_ns, checker->access_ns, checker->advised_ns))
        NOTE(checker, RULE_INIT_WAIT,
             "the %s 3xh of initialising by instruction came after %u.%03u us of the %u us needed; "
             "wait longer, or a chip whose own reset has failed may miss it",
             checker->log.cause, MICROSECONDS(checker->access_ns - checker->written_ns),
             checker->advised_ns / 1000);
    checker->log.cause = NULL;
    if (start_up->polled)
        NOTE(checker, RULE_INIT_WAIT,
             "status was read while initialising by instruction; BF cannot be relied on until the "
             "third 3xh has been sent");
    start_up->polled = false;
    stop_assuming(checker);
}

void start_up_follow(struct checker *checker, struct start_up *start_up,
                     const comseg_transfer *transfer) {
    if (transfer->kind == COMSEG_READ_STATUS || transfer->kind == COMSEG_READ_DATA) {
        start_up->polled |= transfer->kind == COMSEG_READ_STATUS && start_up->to_come < STEPS;
        return;
    }
    bool in_sequence = transfer->kind == COMSEG_WRITE_COMMAND && transfer->byte >> 4 == 3;
    if (in_sequence && start_up->to_come == STEPS)
        take_first(checker, start_up);
    else if (in_sequence)
        take_later(checker, start_up);

    if (in_sequence && --start_up->to_come) {
        checker->advised_ns = start_up->to_come == 1 ? AFTER_SECOND_NS : AFTER_FIRST_NS;
    } else {
        *start_up = (struct start_up){0};
        checker->advised_ns = 0;
    }
}
