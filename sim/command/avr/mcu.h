// A libsimavr core, made quiet and safe to run any program, and the names of its pins.
#ifndef SIM_COMMAND_AVR_MCU_H
#define SIM_COMMAND_AVR_MCU_H

#include <avr_ioport.h>

#include "sim/command/capture/channels.h"
#include "sim/command/script/scenario_host.h"
#include "sim/files/diagnostic.h"

enum { MCU_PORTS = 'L' - 'A' + 1, PORT_BITS = 8 };

// A pin's net is its port's number, from 0 for port A, times PORT_BITS, plus its bit.
#define MCU_NET(letter, bit) ((size_t)((letter) - 'A') * PORT_BITS + (bit))

struct mcu {
    char name[32];
    const char *path; // of its program
    avr_t *avr;
    struct machine *machine; // the corrections' own
    avr_cycle_count_t end_cycle;
    avr_ioport_t *ports[MCU_PORTS]; // NULL where there is none
    uint8_t outputs[MCU_PORTS];     // the levels that each port drives, or pulls up to
    struct channels pins;
    char pin_listing[256];
    avr_io_t *spi; // NULL if there is none
    bool has_spi_pins;
    size_t sck, mosi; // nets
    avr_io_t *twi;    // NULL if there is none
    size_t scl, sda;  // nets
    bool has_uart;
    struct serial_line line;
    uint32_t adc_channels; // a bit for each
    uint64_t *spent;       // cycles, for each word of flash
    uint64_t slept;        // how many of those were asleep
    uint64_t watchdog_resets;
    const char *crash; // why the core stopped, once it has
};

// Zero `mcu` first, keep it in place, and close it even after a failure.
bool mcu_open(struct mcu *mcu, const char *name, uint64_t clock_hz, struct diagnostic *diagnostic);
// `eeprom` is a path, or NULL.
bool mcu_load(struct mcu *mcu, const char *path, const char *eeprom, struct diagnostic *diagnostic);
void mcu_close(struct mcu *mcu);

// `cores` has libsimavr's names for them, each between spaces.
bool mcu_is_one_of(const struct mcu *mcu, const char *cores);

#endif
