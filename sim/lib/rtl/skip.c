// What the design does when it is idle. Three parts come to rest:
//
//     part   modules                                at rest while                  and then gets
//     core   cpu, registers, sequencer, forwarder   the core is asleep             no `core_clk`
//     port   bus_port, write_queue, data_port       the host's pins are still too  no `port_clk`
//     scan   scan_engine, flash_reader              the next row is shifted in
//
// With all three at rest, a cycle changes nothing but these counters:
//
//     module            counter                   something else happens when
//     comseg_timebase   cycle_q, microseconds_q   the contrast pin changes, or at a slow tick
//     comseg_busy_flag  age_us_q                  the hold time is over
//     comseg_row_timer  ticks_q                   the row is dimmed, has lingered, or is over
//                       age_q                     the row has lasted too long
//
// A skip adds to them, and stops short of the first such event, which the Verilog then carries out.
// So this file states a second time how they count, and no other does. `make test T=skip` holds the
// two together: the whole model must be the same after a skip as after as many evaluated cycles.
#include "sim/lib/rtl/skip.h"

#include "firmware/fields.h"
#include "sim/model/clock.h"

enum {
    CONTRAST_US = CONTRAST_LEVEL + 1, // the pin's period
    LONGEST_ROW_CYCLES = LONGEST_ROW_US * CLOCK_MHZ,
    LEAD_TICKS = 768, // as comseg_scan_engine.v sets it for this clock
};

void skip_init(struct skipper *skipper, struct verilated *system, enum skip_level level) {
#define FIND(scope, name) system->find(system, scope, name)
    *skipper = (struct skipper){
        .system = system,
        .level = level,
        .all_taken = FIND("", "all_taken"),
        .timebase = {.cycle = FIND(".timebase", "cycle_q"),
                     .microseconds = FIND(".timebase", "microseconds_q"),
                     .contrast = FIND(".registers", "contrast_o")},
        .busy = {.age_us = FIND(".busy", "age_us_q"),
                 .status = FIND(".registers", "status_o"),
                 .spoiled = FIND(".busy", "spoiled_q")},
        .row = {.ticks = FIND(".scan.timer", "ticks_q"),
                .age = FIND(".scan.timer", "age_q"),
                .dim = FIND(".scan.reader", "dim_o"),
                .shifted = FIND(".scan", "shifted_q"),
                .fetching = FIND(".scan.timer", "fetching_q"),
                .lingering = FIND(".scan.timer", "lingering_q"),
                .stop = FIND(".scan.timer", "stop_o"),
                .due = FIND(".scan.timer", "due_q"),
                .external = FIND(".scan.timer", "external_q"),
                .pause = FIND(".scan.reader", "pause_o")},
    };
#undef FIND
}

// ---- Coming to rest

// Counts a cycle off a part's movement, which a cause renews. Returns whether it is over.
static bool rests(unsigned *moves, bool caused, unsigned settles) {
    if (caused && *moves <= settles)
        *moves = settles;
    else if (*moves)
        --*moves;
    else
        return true;
    return false;
}

bool skip_before_cycle(struct skipper *skipper) {
    const struct verilated *system = skipper->system;
    if (skipper->level == SKIP_NOTHING)
        return false;
    bool awake = !*system->core_asleep || !*skipper->all_taken;
    *system->core_rests = rests(&skipper->core_moves, awake, CORE_SETTLES);
    if (skipper->level == SKIP_SLEEPERS)
        return false;
    bool port = rests(&skipper->port_moves, awake, PORT_SETTLES);
    bool scan = rests(&skipper->scan_moves, !*skipper->row.shifted, SHIFTER_SETTLES);
    // While it answers a read, the port copies the status, which the scan or time may change.
    *system->port_rests = port && !*system->host_d_oe_o;
    return port && scan;
}

// How far a count may go from one value towards another. Not at all if it is there, or past it.
static uint32_t gap(uint32_t lower, uint32_t higher) {
    return lower < higher ? higher - lower : 0;
}

// ---- The row timer

static bool row_ticks(const struct skipper *skipper) {
    return !*skipper->row.external && !*skipper->row.due;
}

static uint64_t idle_cycles_of_row(const struct skipper *skipper) {
    uint32_t ticks = *skipper->row.ticks, age = *skipper->row.age;
    bool stands = *skipper->row.stop && age == 0;
    bool waits = !*skipper->row.stop && (*skipper->row.fetching || *skipper->row.lingering);
    bool latches = *skipper->row.pause && *skipper->system->panel_latch_o;
    bool expires = !*skipper->row.external && *skipper->row.due;
    if (!stands && (!waits || latches || expires))
        return 0;

    uint64_t cycles = gap(age, LONGEST_ROW_CYCLES);
    if (row_ticks(skipper))
        cycles = earlier_of(cycles, gap(1, ticks));
    if (row_ticks(skipper) && ticks >= *skipper->row.dim)
        cycles = earlier_of(cycles, ticks - *skipper->row.dim);
    if (*skipper->row.lingering)
        cycles = earlier_of(cycles, gap(LEAD_TICKS, ticks));
    return cycles;
}

// ---- What counts microseconds

static uint64_t idle_microseconds(const struct skipper *skipper) {
    uint32_t now = *skipper->timebase.microseconds, level = *skipper->timebase.contrast;
    uint64_t us = gap(now, SLOW_TICK_US - 1);
    if (*skipper->system->panel_contrast_o)
        us = earlier_of(us, gap(now % CONTRAST_US, level));
    else if (level)
        us = earlier_of(us, now % CONTRAST_US < level ? 0 : CONTRAST_US - now % CONTRAST_US);
    if (*skipper->system->busy_o)
        us = earlier_of(
            us, gap(*skipper->busy.age_us + 1, FIELD_OF(STATUS_HOLD_US, *skipper->busy.status)));
    return *skipper->busy.spoiled ? 0 : us;
}

// The two cycles about a microsecond's end have signals of their own high: `wrap`, then the pulse.
// A skip may pass over them, but neither begins nor ends in one.
static bool is_plain(uint64_t cycle) {
    return cycle % CLOCK_MHZ != 0 && cycle % CLOCK_MHZ != CLOCK_MHZ - 1;
}

uint64_t skip_cycles(struct skipper *skipper, uint64_t most) {
    const struct verilated *system = skipper->system;
    unsigned cycle = *skipper->timebase.cycle;
    most = earlier_of(most, idle_cycles_of_row(skipper));
    if (!most || !is_plain(cycle) || !*system->flash_cs_n_o)
        return 0;
    if (*system->busy_o && *skipper->busy.age_us >= FIELD_OF(STATUS_HOLD_US, *skipper->busy.status))
        return 0;

    // An even number, since each cycle inverts the harness's `cycle_i`.
    uint64_t cycles = earlier_of(most, (idle_microseconds(skipper) + 1) * CLOCK_MHZ - cycle) & ~1U;
    while (!is_plain(cycle + cycles))
        cycles -= 2;

    unsigned us = (cycle + cycles) / CLOCK_MHZ;
    *skipper->timebase.cycle = (cycle + cycles) % CLOCK_MHZ;
    *skipper->timebase.microseconds += us;
    *skipper->busy.age_us += *system->busy_o ? us : 0;
    *skipper->row.ticks -= row_ticks(skipper) ? cycles : 0;
    *skipper->row.age += *skipper->row.stop ? 0 : cycles;
    skipper->skipped += cycles;
    return cycles;
}
