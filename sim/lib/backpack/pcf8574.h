// The PCF8574, an I2C slave with no registers: each byte written is its port's latch, and each byte
// read is its port's pins. It knows nothing of what is wired to them.
#ifndef SIM_LIB_BACKPACK_PCF8574_H
#define SIM_LIB_BACKPACK_PCF8574_H

#include <comseg.h>

#include "sim/model/codec.h"

enum { I2C_LINES = COMSEG_PIN_SCL | COMSEG_PIN_SDA };

enum pcf8574_phase {
    PHASE_UNKNOWN, // it has seen no START or STOP
    PHASE_FREE,    // since a STOP, or after a long rest
    PHASE_ASIDE,   // the transfer is another device's, or the host has read enough
    PHASE_ADDRESS,
    PHASE_WRITING,
    PHASE_READING,
};

// Each comes as SCL rises for a byte's ninth clock, in which the byte is acknowledged.
enum pcf8574_event {
    PCF8574_ADDRESSED = 1 << 0,
    PCF8574_PASSED_BY = 1 << 1, // `byte` has another address
    PCF8574_WRITTEN = 1 << 2,   // `latch` has taken `byte`
    PCF8574_READ = 1 << 3,      // `byte` is what the other side had on SDA meanwhile
    PCF8574_SAMPLES = 1 << 4,   // the caller is to put the port's pins into `answer`
};

struct pcf8574 {
    uint32_t lines; // SCL and SDA, as the rest of the bus leaves them
    uint8_t phase;
    uint8_t clocks; // rising edges of SCL in this byte
    uint8_t byte;
    uint8_t latch, answer;
    bool pulling; // SDA low
};

extern const struct saved_table pcf8574_saved;

static inline struct pcf8574 pcf8574_at_power_on(uint32_t lines) {
    return (struct pcf8574){.lines = lines & I2C_LINES, .latch = 0xff};
}

// Takes a change of the lines, and returns its events. In a `recording` SDA is as it really was, so
// the model's own pull cannot hide a START or a STOP.
unsigned pcf8574_step(struct pcf8574 *expander, uint8_t address, uint32_t lines, bool recording);

#endif
