// The AVR's TWI as a master, bit by bit. It replaces libsimavr's, which is on no pin, takes 9 us a
// byte whatever TWBR says, and gives the status of a data byte for an address that it writes.
#ifndef SIM_COMMAND_AVR_TWI_H
#define SIM_COMMAND_AVR_TWI_H

#include <avr_twi.h>
#include <stdbool.h>

enum twi_job { TWI_IDLE, TWI_START, TWI_BYTE, TWI_STOP };

// Zero it, and set the first group.
struct twi_master {
    avr_io_t io; // through which it hears of a reset

    // SCL or SDA has changed, at a cycle that may be a little before the core's own.
    void (*changed)(void *user, avr_cycle_count_t cycle);
    bool (*sda_is_held)(void *user, avr_cycle_count_t cycle); // low, by another device
    void *user;

    avr_twi_t *unit; // NULL if the core has none
    bool scl, sda;   // true lets the line go
    enum twi_job job;
    unsigned step, bits; // of the job
    bool is_master;      // since a START
    bool addressing;     // the next byte is the first since then
    bool receiving;
    bool acknowledged;
};

// `unit` may be NULL.
void twi_attach(struct twi_master *twi, avr_io_t *unit);

// Whether the TWI, and not the port's registers, decides SCL and SDA.
bool twi_has_pins(const struct twi_master *twi);

#endif
