#include "tests/support/facts.h"

#include <string.h>

#include "sim/model/chip.h"

#define CHIP(id, name, folder) extern const struct chip_facts folder##_facts;
#include "firmware/chips/list.h"

static const struct chip_facts *const all_facts[CHIP_COUNT] = {
#define CHIP(id, name, folder) &folder##_facts,
#include "firmware/chips/list.h"
};

const struct chip_facts *facts_of(const char *chip) {
    for (enum chip_id id = 0; id < CHIP_COUNT; id++)
        if (strcmp(chip, chip_spec(id)->name) == 0)
            return all_facts[id];
    fail_at(HERE, "there is no chip '%s'", chip);
}

const struct pin_bus *bus_facts(void) {
    for (const struct pin_bus *bus = facts()->buses; bus->name; bus++)
        if (bus_is(bus->name))
            return bus;
    fail_at(HERE, "the facts lack bus=%s", case_bus());
}

int bench_run_by_folder(const struct bench_case *cases, size_t count, size_t fact) {
    int failed = 0;
    for (enum chip_id id = 0; id < CHIP_COUNT; id++) {
        enum chip_id first = 0;
        while (all_facts[first] != all_facts[id])
            first++;
        if (first == id && (fact == SIZE_MAX || ((const char *)all_facts[id])[fact]))
            failed += bench_run(all_facts[id]->chips, cases, count);
    }
    return failed;
}
