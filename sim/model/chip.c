#include "sim/model/chip.h"

#include <strings.h>

#include "firmware/fields.h"

const struct chip_spec *chip_spec(enum chip_id id) {
    static const struct chip_spec *const specs[] = {
#define CHIP(id, name, folder) &name##_spec,
#include "firmware/chips/list.h"
    };
    return specs[id];
}

uint32_t bus_find_pin(const struct bus_spec *bus, const char *name) {
    for (const struct signal_name *signal = bus->controls; signal->name; signal++)
        if (strcasecmp(name, signal->name) == 0)
            return signal->pin;
    if (bus->open_drain)
        return 0;
    const char *digit = strncasecmp(name, "db", 2) == 0  ? name + 2
                        : strncasecmp(name, "d", 1) == 0 ? name + 1
                                                         : "";
    if (digit[0] < '0' || digit[0] > '7' || digit[1])
        return 0;
    return 1U << (digit[0] - '0') & bus->wired;
}

const char *bus_pin_name(const struct bus_spec *bus, uint32_t pin) {
    static const char data_names[8][3] = {"d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7"};
    for (const struct signal_name *signal = bus->controls; signal->name; signal++)
        if (signal->pin == pin)
            return signal->name;
    for (unsigned bit = 0; bit < 8; bit++)
        if (pin == 1U << bit && (pin & bus->wired))
            return data_names[bit];
    return NULL;
}

uint32_t bus_rest_levels(const struct bus_spec *bus) {
    uint32_t levels = COMSEG_PIN_RESET | (COMSEG_PIN_DATA & ~(bus->open_drain ? 0 : bus->wired));
    if (bus->config & BUS_HAS_SELECT)
        levels |= select_at_rest(bus->config);
    if (bus->config & BUS_WR_STROBE)
        levels |= COMSEG_PIN_WR;
    if (!(bus->config & BUS_E_FALLING) && !bus->rests_active)
        levels |= COMSEG_PIN_E;
    return levels;
}

uint8_t bus_keep_width(const struct bus_spec *bus, uint8_t instruction) {
    unsigned wide = FIELD_OF(MATCH_WIDE, bus->match);
    if ((instruction & FIELD_OF(MATCH_MASK, bus->match)) != FIELD_OF(MATCH_VALUE, bus->match))
        return instruction;
    return bus->wired == 0xff ? instruction | wide : instruction & ~wide;
}
