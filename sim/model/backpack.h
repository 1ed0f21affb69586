// An I2C backpack as the settings describe it: a PCF8574 whose port is wired to the chip's pins.
#ifndef SIM_MODEL_BACKPACK_H
#define SIM_MODEL_BACKPACK_H

#include "sim/model/chip.h"

enum { PORT_PINS = 8, LAST_I2C_ADDRESS = 0x7f };

// The fastest SCL that a PCF8574 takes, which is also the built-in host's.
#define SCL_PERIOD_NS 10000U

// What a pin of the port is wired to.
enum port_role {
    ROLE_NONE,
    ROLE_RS,
    ROLE_RW,
    ROLE_E,
    ROLE_D4,
    ROLE_D5,
    ROLE_D6,
    ROLE_D7,
    ROLE_LIGHT,
    ROLE_LOW_LIGHT, // the backlight is on while the pin is low
    ROLE_COUNT
};

struct backpack_setup {
    uint8_t fitted;
    uint8_t address;
    uint8_t roles[PORT_PINS]; // from P0 up
};

extern const struct saved_table backpack_setup_saved;

// The defaults: not fitted, and otherwise as on the usual board.
extern const struct backpack_setup no_backpack;

// SCL and SDA, as the host sees them.
extern const struct bus_spec backpack_bus;

// I2C reserves the eight addresses at either end.
enum { LEAST_ADDRESS = 0x08, MOST_ADDRESS = 0x77 };

static inline bool is_slave_address(unsigned address) {
    return address >= LEAST_ADDRESS && address <= MOST_ADDRESS;
}

// These take the values of address= and wiring=. They return false and fill `error` to refuse.
bool backpack_set_address(struct backpack_setup *backpack, const char *value, comseg_error *error);
bool backpack_set_wiring(struct backpack_setup *backpack, const char *value, comseg_error *error);

const char *port_role_name(enum port_role role);

// The bit of the port that has this role, or 0.
uint8_t port_bit(const struct backpack_setup *backpack, enum port_role role);

// From the port's byte to the chip's COMSEG_PIN_ levels, and back. A pin of the chip that is not on
// the port is low, and so is a pin of the port that does not lead to the chip.
uint32_t port_to_pins(const struct backpack_setup *backpack, uint8_t port);
uint8_t pins_to_port(const struct backpack_setup *backpack, uint32_t pins);

// A backlight that is not on the port is always on.
bool port_lights(const struct backpack_setup *backpack, uint8_t port);

static inline bool switches_light(const struct backpack_setup *backpack) {
    return port_bit(backpack, ROLE_LIGHT) || port_bit(backpack, ROLE_LOW_LIGHT);
}

// The bits that switch the backlight on, or off.
static inline uint8_t light_to_port(const struct backpack_setup *backpack, bool on) {
    return port_bit(backpack, on ? ROLE_LIGHT : ROLE_LOW_LIGHT);
}

#endif
