#include "sim/tools/timing/host_pins.h"

#include <limits.h>
#include <stdlib.h>

#include "sim/model/chip.h"
#include "sim/model/clock.h"
#include "sim/tools/timing/arrival.h"

enum { DATA_PADS = 8 };

static const char *const strobe_pads[] = {"host_wr_i", "host_e_i"};
static const char *const captured_pads[CAPTURED_PADS] = {
    "host_d_io[0]", "host_d_io[1]", "host_d_io[2]", "host_d_io[3]", "host_d_io[4]", "host_d_io[5]",
    "host_d_io[6]", "host_d_io[7]", "host_rs_i",    "host_wr_i",    "host_cs_n_i"};

static struct arrival *trace_pad(const struct delay_graph *graph, const char *pad) {
    return trace_pin(graph, pad_pin(graph, pad, PAD_INPUT));
}

static void add_captures(const struct delay_graph *graph, const char *strobe,
                         struct pad_needs *needs) {
    struct arrival *clocks = trace_pad(graph, strobe);
    struct arrival *values = trace_pad(graph, needs->name);
    for (size_t index = 0; index < graph->sampled_count; index++) {
        const struct sampled_pin *pin = &graph->sampled[index];
        struct arrival clock = clocks[pin->clock];
        struct arrival value = values[pin->data];
        if (clock.reached && value.reached) {
            needs->setup = larger(needs->setup, value.most + pin->setup - clock.least);
            needs->hold = larger(needs->hold, clock.most + pin->hold - value.least);
        }
    }
    free(clocks);
    free(values);
}

static long inner_hold(const struct delay_graph *graph, const char *strobe, bool falling) {
    struct arrival *clocks = trace_pad(graph, strobe);
    // Both flip-flops see the same edge, so it cannot be early for one and late for the other.
    for (size_t pin = 0; pin < graph->pin_count; pin++)
        clocks[pin].least = clocks[pin].most;
    struct arrival *values = trace_launch(graph, clocks, falling);
    long margin = LONG_MAX;
    for (const struct sampled_pin *pin = graph->sampled;
         pin < graph->sampled + graph->sampled_count; pin++)
        if (pin->falling == falling && clocks[pin->clock].reached && values[pin->data].reached)
            margin = smaller(margin, values[pin->data].least - clocks[pin->clock].most - pin->hold);
    free(clocks);
    free(values);
    return margin;
}

static long latest_at_data_pads(const struct delay_graph *graph, const struct arrival *arrivals,
                                enum pad_port port) {
    long delay = 0;
    for (size_t pad = 0; pad < DATA_PADS; pad++)
        delay = larger(delay, arrival_at(arrivals, pad_pin(graph, captured_pads[pad], port)).most);
    return delay;
}

// Inside the design a strobe leads by falling, whatever the bus.
static long read_delay(const struct delay_graph *graph, enum pad_port port) {
    struct arrival *direct = trace_pad(graph, "host_e_i");
    struct arrival *clocked = trace_launch(graph, direct, true);
    long delay =
        larger(latest_at_data_pads(graph, direct, port), latest_at_data_pads(graph, clocked, port));
    free(direct);
    free(clocked);
    return delay;
}

bool measure_host_needs(const struct delay_graph *graph, const char *name, struct host_needs *needs,
                        struct diagnostic *diagnostic) {
    for (size_t pad = 0; pad < CAPTURED_PADS; pad++) {
        needs->pads[pad] = (struct pad_needs){captured_pads[pad], LONG_MIN, LONG_MIN};
        for (size_t strobe = 0; strobe < COUNT_OF(strobe_pads); strobe++)
            add_captures(graph, strobe_pads[strobe], &needs->pads[pad]);
        if (needs->pads[pad].hold == LONG_MIN)
            return diagnose(diagnostic, name, 0, "no strobe captures %s", captured_pads[pad]);
    }
    needs->inner_hold = LONG_MAX;
    for (size_t strobe = 0; strobe < COUNT_OF(strobe_pads); strobe++)
        for (int falling = 0; falling <= 1; falling++)
            needs->inner_hold =
                smaller(needs->inner_hold, inner_hold(graph, strobe_pads[strobe], falling));
    needs->read_delay = read_delay(graph, PAD_OUTPUT);
    needs->enable_delay = read_delay(graph, PAD_ENABLE);
    return (needs->read_delay > 0 && needs->enable_delay > 0) ||
           diagnose(diagnostic, name, 0, "the read strobe reaches no data pad");
}

// A limit of 0 is none.
static void tighten(long *limit, unsigned ns) {
    if (ns && ns * PS_PER_NS < *limit)
        *limit = ns * PS_PER_NS;
}

// Where E's fall captures, its rise takes nothing in, so RS and R/W have the pulse to settle in
// too.
static void tighten_to_strobe(struct host_limits *limits, const struct bus_spec *bus,
                              const struct strobe_timing *strobe) {
    tighten(&limits->setup,
            strobe->control_setup + (bus->config & BUS_E_FALLING ? strobe->active : 0));
    tighten(&limits->setup, strobe->select_setup);
    tighten(&limits->setup, strobe->data_setup);
    tighten(&limits->hold, strobe->control_hold);
    tighten(&limits->hold, strobe->select_hold);
    tighten(&limits->hold, strobe->data_hold);
    tighten(&limits->read_delay, strobe->data_delay);
}

struct host_limits tightest_host_limits(void) {
    struct host_limits limits = {LONG_MAX, LONG_MAX, LONG_MAX, LONG_MAX};
    for (enum chip_id id = 0; id < CHIP_COUNT; id++)
        for (unsigned index = 0; index < chip_spec(id)->bus_count; index++) {
            const struct bus_spec *bus = &chip_spec(id)->buses[index];
            tighten_to_strobe(&limits, bus, &bus->write);
            tighten_to_strobe(&limits, bus, &bus->read);
            // Where the clock rests active, select and R/W turn the pad on, and no strobe does.
            if (!bus->rests_active)
                tighten(&limits.enable_delay, bus->read.data_delay);
        }
    return limits;
}
