#include "sim/lib/backpack/pcf8574.h"

enum { DATA_CLOCKS = 8, ALL_CLOCKS = 9, READ_BIT = 1 };

#define SAVED struct pcf8574
SAVED_TABLE(pcf8574_saved, SINCE(2, lines), SINCE(2, phase), SINCE(2, clocks), SINCE(2, byte),
            SINCE(2, latch), SINCE(2, answer), SINCE(2, pulling));

static unsigned acknowledge(struct pcf8574 *expander, uint8_t address, bool sda) {
    if (expander->phase == PHASE_WRITING) {
        expander->latch = expander->byte;
        return PCF8574_WRITTEN;
    }
    if (expander->phase == PHASE_READING) {
        expander->phase = sda ? PHASE_ASIDE : PHASE_READING;
        return PCF8574_READ | (sda ? 0 : PCF8574_SAMPLES);
    }
    if (expander->byte >> 1 != address) {
        expander->phase = PHASE_ASIDE;
        return PCF8574_PASSED_BY;
    }
    bool reads = expander->byte & READ_BIT;
    expander->phase = reads ? PHASE_READING : PHASE_WRITING;
    return PCF8574_ADDRESSED | (reads ? PCF8574_SAMPLES : 0);
}

static unsigned clock_rises(struct pcf8574 *expander, uint8_t address, bool sda) {
    if (++expander->clocks == ALL_CLOCKS)
        return acknowledge(expander, address, sda);
    expander->byte = expander->byte << 1 | sda;
    return 0;
}

static void clock_falls(struct pcf8574 *expander, uint8_t address) {
    expander->clocks %= ALL_CLOCKS;
    if (expander->phase == PHASE_READING)
        expander->pulling =
            expander->clocks < DATA_CLOCKS && !(expander->answer << expander->clocks & 0x80);
    else
        expander->pulling = expander->clocks == DATA_CLOCKS &&
                            (expander->phase == PHASE_WRITING || expander->byte >> 1 == address);
}

// A byte that either cuts short is lost.
static void start_or_stop(struct pcf8574 *expander, bool stops) {
    expander->phase = stops ? PHASE_FREE : PHASE_ADDRESS;
    expander->clocks = 0;
    expander->pulling = false;
}

// When both lines change at once, SDA is taken to move while SCL is low, as it does for a bit. But
// on a free bus, only a START can lower them.
unsigned pcf8574_step(struct pcf8574 *expander, uint8_t address, uint32_t lines, bool recording) {
    uint32_t moved = (expander->lines ^ lines) & I2C_LINES;
    bool scl = lines & COMSEG_PIN_SCL, sda = lines & COMSEG_PIN_SDA;
    expander->lines = lines & I2C_LINES;

    if (moved == COMSEG_PIN_SDA && scl && (recording || !expander->pulling))
        start_or_stop(expander, sda);
    else if (moved == I2C_LINES && !expander->lines && expander->phase == PHASE_FREE)
        start_or_stop(expander, false);
    expander->pulling &= expander->phase >= PHASE_ADDRESS;
    if (!(moved & COMSEG_PIN_SCL) || expander->phase < PHASE_ADDRESS)
        return 0;
    if (scl)
        return clock_rises(expander, address, sda);
    clock_falls(expander, address);
    return 0;
}
