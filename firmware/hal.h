// Firmware's only way to the hardware: loads and stores on the core, a C model anywhere else.
#ifndef FIRMWARE_HAL_H
#define FIRMWARE_HAL_H

#include <stdint.h>

#include "registers.h"

#ifdef __riscv
#define ON_THE_CORE 1

struct hardware {
    uint8_t unused; // there is only one, at fixed addresses
};

// NOLINTBEGIN(performance-no-int-to-ptr): memory-mapped hardware
#define REGISTERS ((volatile uint32_t *)MAP_REGISTERS)
#define DISPLAY ((volatile uint32_t *)MAP_DISPLAY)

static inline uint32_t hw_read(struct hardware *hw, unsigned reg) {
    (void)hw;
    return REGISTERS[reg];
}

static inline void hw_write(struct hardware *hw, unsigned reg, uint32_t value) {
    (void)hw;
    REGISTERS[reg] = value;
}

static inline unsigned hw_load(struct hardware *hw, unsigned address) {
    (void)hw;
    return DISPLAY[address];
}

static inline void hw_store(struct hardware *hw, unsigned address, unsigned word) {
    (void)hw;
    DISPLAY[address] = word;
}
// NOLINTEND(performance-no-int-to-ptr)

#else
#define ON_THE_CORE 0
#include "sim/model/hardware.h"
#endif

// The flash's own commands, as the first byte of REG_FLASH_OPEN.
#define FLASH_READ 0x03000000U
#define FLASH_WAKE 0xab000000U

// printf() in a build with DEBUG=1. On either engine it reaches the command's standard error.
#ifdef FIRMWARE_DEBUG
#include <stdio.h>
#define debug_printf(...) fprintf(stderr, __VA_ARGS__)
#else
#define debug_printf(...) ((void)0)
#endif

#endif
