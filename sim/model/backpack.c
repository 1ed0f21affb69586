#include "sim/model/backpack.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/model/setup.h"

#define USUAL_WIRING "rs,rw,e,light,d4,d5,d6,d7"

#define SAVED struct backpack_setup
SAVED_TABLE(backpack_setup_saved, SINCE(2, fitted), SINCE(2, address), SINCE(2, roles));

const struct backpack_setup no_backpack = {
    .address = 0x27,
    .roles = {ROLE_RS, ROLE_RW, ROLE_E, ROLE_LIGHT, ROLE_D4, ROLE_D5, ROLE_D6, ROLE_D7}};

static const struct signal_name lines[] = {
    {"scl", COMSEG_PIN_SCL}, {"sda", COMSEG_PIN_SDA}, {NULL, 0}};

const struct bus_spec backpack_bus = {.name = "pcf8574",
                                      .config = BUS_SERIAL,
                                      .wired = COMSEG_PIN_SDA,
                                      .open_drain = true,
                                      .controls = lines};

static const struct {
    const char *name, *other_name;
    uint32_t pin;
} roles[ROLE_COUNT] = {
    [ROLE_NONE] = {"none", "-", 0},           [ROLE_RS] = {"rs", "rs", COMSEG_PIN_RS},
    [ROLE_RW] = {"rw", "r/w", COMSEG_PIN_RW}, [ROLE_E] = {"e", "en", COMSEG_PIN_E},
    [ROLE_D4] = {"d4", "db4", 1 << 4},        [ROLE_D5] = {"d5", "db5", 1 << 5},
    [ROLE_D6] = {"d6", "db6", 1 << 6},        [ROLE_D7] = {"d7", "db7", 1 << 7},
    [ROLE_LIGHT] = {"light", "bl", 0},        [ROLE_LOW_LIGHT] = {"/light", "!light", 0},
};

// ---- Settings

bool backpack_set_address(struct backpack_setup *backpack, const char *value, comseg_error *error) {
    const char *digits = strncasecmp(value, "0x", 2) == 0 ? value + 2 : value;
    size_t count = strspn(digits, "0123456789abcdefABCDEF");
    if (!count || count > 2 || (digits[count] && strcasecmp(digits + count, "h") != 0))
        return refuse(error, "address=%s: an I2C address is two hex digits, such as 27 or 3F",
                      value);
    unsigned address = strtoul(digits, NULL, 16);
    if (address > MOST_ADDRESS && is_slave_address(address / 2))
        return refuse(error,
                      "address=%s: an I2C address is from %02X to %02X; if this one includes the "
                      "read/write bit, give address=%02X",
                      value, LEAST_ADDRESS, MOST_ADDRESS, address / 2);
    if (!is_slave_address(address))
        return refuse(error, "address=%s: an I2C address is from %02X to %02X", value,
                      LEAST_ADDRESS, MOST_ADDRESS);
    backpack->address = address;
    return true;
}

static bool is_word(const char *text, size_t length, const char *word) {
    return strlen(word) == length && strncasecmp(text, word, length) == 0;
}

static enum port_role find_role(const char *text, size_t length) {
    enum port_role role = 0;
    while (role < ROLE_COUNT && !is_word(text, length, roles[role].name) &&
           !is_word(text, length, roles[role].other_name))
        role++;
    return role;
}

static bool check_roles(const struct backpack_setup *backpack, const char *value,
                        comseg_error *error) {
    for (enum port_role role = ROLE_RS; role <= ROLE_LIGHT; role++) {
        unsigned bits = port_bit(backpack, role) |
                        (role == ROLE_LIGHT ? port_bit(backpack, ROLE_LOW_LIGHT) : 0);
        if (bits & (bits - 1))
            return refuse(error, "wiring=%s: %s is there twice", value, roles[role].name);
    }
    for (enum port_role role = ROLE_RS; role <= ROLE_D7; role++)
        if (role != ROLE_RW && !port_bit(backpack, role))
            return refuse(error, "wiring=%s: %s is missing; only rw and light may be", value,
                          roles[role].name);
    return true;
}

bool backpack_set_wiring(struct backpack_setup *backpack, const char *value, comseg_error *error) {
    struct backpack_setup wired = *backpack;
    const char *word = value;
    for (unsigned pin = 0; pin < PORT_PINS; pin++) {
        size_t length = strcspn(word, ",");
        wired.roles[pin] = find_role(word, length);
        if (length && wired.roles[pin] == ROLE_COUNT)
            return refuse(error,
                          "wiring=%s: P%u cannot be '%.*s'; a pin is rs, rw, e, d4 to d7, light, "
                          "/light (on when low) or none",
                          value, pin, (int)length, word);
        if (!length || (word[length] == ',') != (pin + 1 < PORT_PINS))
            return refuse(error,
                          "wiring=%s: name all eight pins from P0 up, as in wiring=" USUAL_WIRING,
                          value);
        word += length + 1;
    }
    if (!check_roles(&wired, value, error))
        return false;
    *backpack = wired;
    return true;
}

// ---- The port

const char *port_role_name(enum port_role role) {
    return roles[role].name;
}

uint8_t port_bit(const struct backpack_setup *backpack, enum port_role role) {
    uint8_t bits = 0;
    for (unsigned pin = 0; pin < PORT_PINS; pin++)
        bits |= (backpack->roles[pin] == role) << pin;
    return bits;
}

uint32_t port_to_pins(const struct backpack_setup *backpack, uint8_t port) {
    uint32_t pins = 0;
    for (unsigned pin = 0; pin < PORT_PINS; pin++)
        pins |= port >> pin & 1 ? roles[backpack->roles[pin]].pin : 0;
    return pins;
}

uint8_t pins_to_port(const struct backpack_setup *backpack, uint32_t pins) {
    uint8_t port = 0;
    for (unsigned pin = 0; pin < PORT_PINS; pin++)
        port |= pins & roles[backpack->roles[pin]].pin ? 1U << pin : 0;
    return port;
}

bool port_lights(const struct backpack_setup *backpack, uint8_t port) {
    return !(~port & port_bit(backpack, ROLE_LIGHT)) &&
           !(port & port_bit(backpack, ROLE_LOW_LIGHT));
}
