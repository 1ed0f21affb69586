// What a scenario needs of the microcontroller that it runs beside.
#ifndef SIM_COMMAND_SCRIPT_SCENARIO_HOST_H
#define SIM_COMMAND_SCRIPT_SCENARIO_HOST_H

#include "sim/command/capture/channels.h"
#include "sim/command/script/serial_line.h"

enum { SUPPLY_MILLIVOLTS = 5000, MAX_ADC_CHANNELS = 16 };

enum pin_drive { PIN_LOW, PIN_HIGH, PIN_OPEN };

struct scenario_host {
    const char *name;
    const struct channels *pins;
    const char *pin_listing;        // says which there are
    uint32_t adc_channels;          // a bit for each
    const struct serial_line *line; // NULL if there is no UART

    // When it last did more to the display than read its status; COMSEG_NEVER until it has.
    uint64_t accessed_ns;

    void *user;
    // Runs it and the device. Returns false if the run has ended instead.
    bool (*run)(void *user, uint64_t ns);
    void (*drive_pin)(void *user, size_t net, enum pin_drive level);
    void (*set_voltage)(void *user, unsigned channel, unsigned millivolts);
    void (*type)(void *user, const uint8_t *bytes, size_t count);
};

#endif
