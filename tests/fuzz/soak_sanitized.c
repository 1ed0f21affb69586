// A million seeded random transfers for each chip on fw. `make soak` builds this with sanitizers.
#include <stdio.h>

#include "tests/fuzz/fuzz.h"
#include "tests/support/traffic.h"

enum { TRANSFERS = 1000000, TRANSFERS_PER_LOOK = 500 };

struct totals {
    unsigned transfers, looks;
};

// The pace changes at each look.
static void soak_bus(const char *chip, const char *bus, unsigned until, struct totals *totals) {
    char settings[32];
    snprintf(settings, sizeof settings, "bus=%s", bus);
    comseg *device = comseg_create(chip, settings, NULL);
    REQUIRE(device);
    struct traffic traffic;
    traffic_init(&traffic, device, until, TRAFFIC_WILD);
    while (totals->transfers < until) {
        struct traffic_step step = traffic_next(&traffic);
        REQUIRE(traffic_send(device, &step) == COMSEG_OK);
        totals->transfers += step.count;
        if (totals->transfers / TRANSFERS_PER_LOOK > totals->looks) {
            REQUIRE(comseg_settle(device) == COMSEG_OK);
            inspect_device(device);
            inspect_frame(device_setup(device), device_frame(device));
            comseg_set_pace(device, ++totals->looks % 2 ? COMSEG_PACE_BURST : COMSEG_PACE_NORMAL);
        }
    }
    comseg_destroy(device);
}

int main(void) {
    for (enum chip_id id = 0; id < CHIP_COUNT; id++) {
        const struct chip_spec *chip = chip_spec(id);
        struct totals totals = {0};
        for (unsigned bus = 0; bus < chip->bus_count; bus++)
            soak_bus(chip->name, chip->buses[bus].name, TRANSFERS * (bus + 1) / chip->bus_count,
                     &totals);
        printf("measured: %s on fw: %u transfers, %u frames inspected\n", chip->name,
               totals.transfers, totals.looks);
    }
    return 0;
}
