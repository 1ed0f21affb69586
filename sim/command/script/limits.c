// Holds a script to its limits before any of it runs.
#include "sim/command/script/parser.h"

// Saturates, so that any overflow is past every limit.
static uint64_t add_product(uint64_t sum, uint64_t left, uint64_t right) {
    uint64_t product = 0;
    return __builtin_mul_overflow(left, right, &product) ||
                   __builtin_add_overflow(sum, product, &sum)
               ? UINT64_MAX
               : sum;
}

static uint64_t bus_bytes(const struct statement *statement) {
    switch (statement->kind) {
    case DO_COMMAND:
    case DO_DATA:
    case DO_TEXT:
    case DO_PORT:
    case DO_UART:
        return statement->size;
    case DO_EXPECT_BYTES:
        return statement->size / 2;
    case DO_READ:
        return statement->number;
    default:
        return 0;
    }
}

static uint64_t usual_ns(const struct statement *statement, const struct setup *setup) {
    switch (statement->kind) {
    case DO_WAIT_TIME:
    case DO_WAIT_TEXT:
    case DO_WAIT_UART:
        return statement->number;
    case DO_WAIT_FRAMES:
        return add_product(0, statement->number, setup->chip->frame_ns);
    case DO_WAIT_INT:
    case DO_SNAP:
    case DO_EXPECT_FRAME:
    case DO_EXPECT_TEXT:
        return setup->chip->frame_ns;
    case DO_RESET:
        return (uint64_t)setup->chip->reset_pulse_ns + setup->chip->reset_recovery_ns;
    case DO_PACE:
    case DO_EXPECT_BYTES:
        return 0;
    default:
        return bus_bytes(statement) * setup_bus(setup)->write.cycle;
    }
}

uint64_t current_runs(const struct script *script) {
    return script->depth ? script->repeats[script->depth - 1].runs : 1;
}

bool charge(struct script *script, const struct statement *statement,
            struct diagnostic *diagnostic) {
    if (script->count == MAX_STATEMENTS)
        return diagnose(diagnostic, script->name, statement->line,
                        "the script is past the limit of %d statements", MAX_STATEMENTS);
    // A repeat pays for its own `end`, so that the line with the count gets the blame.
    uint64_t steps = statement->kind == DO_REPEAT ? statement->number
                     : statement->kind == DO_END  ? 0
                                                  : bus_bytes(statement);
    steps += !steps && statement->kind != DO_END;
    steps = add_product(script->steps, current_runs(script), steps);
    if (steps > MAX_STEPS)
        return diagnose(diagnostic, script->name, statement->line,
                        "with its repeats, the script is past the limit of %d statements and bytes",
                        MAX_STEPS);
    uint64_t ns =
        add_product(script->ns, current_runs(script), usual_ns(statement, &script->preamble.setup));
    comseg_error error;
    if (!check_run_time(ns, script->for_rtl, &error))
        return diagnose(diagnostic, script->name, statement->line, "%s", error.message);
    script->steps = steps;
    script->ns = ns;
    return true;
}
