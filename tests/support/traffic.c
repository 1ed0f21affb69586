// Seeded random bus traffic, from each chip's composer.
#include "tests/support/traffic.h"

#include "sim/lib/inspect.h"
#include "tests/support/composer.h"

// SplitMix64.
uint32_t next_random(uint64_t *seed) {
    uint64_t mixed = *seed += 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebU;
    return (mixed ^ mixed >> 31) >> 32;
}

uint32_t random_below(uint64_t *seed, uint32_t limit) {
    return (uint64_t)next_random(seed) * limit >> 32;
}

#define CHIP(id, name, folder) extern const struct composer folder##_composer;
#include "firmware/chips/list.h"

const struct composer *const composers[CHIP_COUNT] = {
#define CHIP(id, name, folder) &folder##_composer,
#include "firmware/chips/list.h"
};

void traffic_init(struct traffic *traffic, const comseg *device, uint64_t seed, unsigned flags) {
    const struct setup *setup = device_setup(device);
    const struct bus_spec *bus = setup_bus(setup);
    if (bus->config & BUS_START_BYTE)
        flags |= TRAFFIC_WRITES_ONLY;
    *traffic = (struct traffic){.composer = composers[setup->chip->id],
                                .seed = seed,
                                .flags = flags,
                                .narrow = bus->wired == 0xf0,
                                .serial = bus->wired == 0x01};
    if (traffic->composer->after_reset)
        traffic->composer->after_reset(traffic);
}

struct traffic_step traffic_next(struct traffic *traffic) {
    if (traffic->next_step == traffic->step_count) {
        traffic->next_step = traffic->step_count = 0;
        if (wild_one_in(traffic, 400)) {
            begin(traffic, TRAFFIC_RESET);
            if (traffic->composer->after_reset)
                traffic->composer->after_reset(traffic);
        }
        traffic->composer->compose(traffic);
    }
    return traffic->steps[traffic->next_step++];
}
