// An interrupt is requested for as long as its flag and its enable bit are both set. libsimavr
// looks only when the flag is set, clears all of TIFR at any write, and lets a write set other
// flags. It also takes an interrupt an instruction late, and in no time.
#include <avr_spi.h>

#include "sim/command/avr/corrections/machine.h"

// Entering a handler takes these, and one for each byte of the return address.
enum { ENTRY_CYCLES = 2 };

// Returns the number of the INTn pin whose low level stands for this vector's flag, or -1.
static int level_source(const struct machine *machine, const avr_int_vector_t *vector) {
    for (int number = 0; number < EXTINT_COUNT; number++) {
        avr_regbit_t *sense = machine->extint->eint[number].isc;
        if (vector == &machine->extint->eint[number].vector)
            return sense[1].reg && !avr_regbit_get_array(machine->avr, sense, 2) ? number : -1;
    }
    return -1;
}

// A pin that floats is not taken to be low.
static bool is_held_low(const struct machine *machine, int number) {
    char letter = (char)machine->extint->eint[number].port_ioctl;
    const struct port *port = &machine->ports[letter - 'A'];
    return (port->known & ~port->levels) >> machine->extint->eint[number].port_pin & 1;
}

static bool is_flagged(const struct machine *machine, const avr_int_vector_t *vector) {
    int number = level_source(machine, vector);
    if (number >= 0)
        return is_held_low(machine, number);
    if (vector == &machine->eeprom->ready)
        return !avr_regbit_get(machine->avr, machine->eeprom->eepe);
    return vector->raised.reg ? avr_regbit_get(machine->avr, vector->raised) : vector->pending;
}

void interrupts_review(struct machine *machine) {
    avr_t *avr = machine->avr;
    for (int number = 0; number < EXTINT_COUNT; number++) {
        const avr_int_vector_t *vector = &machine->extint->eint[number].vector;
        if (avr_regbit_get(avr, vector->raised) && level_source(machine, vector) >= 0)
            avr_regbit_setto(avr, vector->raised, 0);
    }
    avr_int_pending_t *queue = &avr->interrupts.pending;
    queue->read = queue->write = 0;
    for (unsigned index = 0; index < avr->interrupts.vector_count; index++) {
        avr_int_vector_t *vector = avr->interrupts.vector[index];
        vector->pending = avr_regbit_get(avr, vector->enable) && is_flagged(machine, vector);
        if (vector->pending)
            queue->buffer[queue->write++] = vector;
    }
    if (avr->interrupt_state >= 0)
        avr->interrupt_state = (int8_t)(queue->write && avr->sreg[S_I]);
    if (queue->write && avr->state == cpu_Sleeping)
        avr->state = cpu_Running;
}

bool interrupts_enter(struct machine *machine) {
    avr_t *avr = machine->avr;
    interrupts_review(machine);
    if (!avr->interrupt_state)
        return false;
    // The watchdog's handler clears WDIE only if a reset is to follow.
    const avr_watchdog_t *watchdog = machine->watchdog;
    bool keeps_wdie =
        avr_regbit_get(avr, watchdog->watchdog.enable) && !avr_regbit_get(avr, watchdog->wde);
    avr_service_interrupts(avr);
    if (keeps_wdie)
        avr_regbit_set(avr, watchdog->watchdog.enable);
    avr->cycle += ENTRY_CYCLES + avr->address_size;
    interrupts_review(machine);
    return true;
}

static void on_flags_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    const struct hook *hook = user;
    uint8_t flags = hook->machine->flags[AVR_DATA_TO_IO(address)];
    avr->data[address] &= ~(ones_written(hook->machine, byte) & flags);
    // A register without a handler holds nothing but flags.
    if (hook->inner)
        pass_write(hook, address, (byte & ~flags) | (avr->data[address] & flags));
    interrupts_review(hook->machine);
}

static void review_after(struct machine *machine, avr_io_addr_t address) {
    (void)address;
    interrupts_review(machine);
}

void interrupts_reset(struct machine *machine) {
    avr_t *avr = machine->avr;
    // libsimavr would poll a low INTn pin at every cycle, even one that is only a data line.
    for (unsigned number = 0; number < EXTINT_COUNT; number++)
        avr_extint_set_strict_lvl_trig(avr, (uint8_t)number, false);
}

void interrupts_install(struct machine *machine) {
    avr_t *avr = machine->avr;
    const avr_spi_t *spi = next_unit(avr, "spi", NULL);
    for (unsigned index = 0; index < avr->interrupts.vector_count; index++) {
        const avr_int_vector_t *vector = avr->interrupts.vector[index];
        if (!vector->raised.reg || vector->raise_sticky || (spi && vector == &spi->spi))
            continue;
        uint8_t *flags = &machine->flags[AVR_DATA_TO_IO(vector->raised.reg)];
        if (!*flags)
            wrap_write(machine, vector->raised.reg, on_flags_write);
        *flags |= 1U << vector->raised.bit;
    }
    for (unsigned index = 0; index < avr->interrupts.vector_count; index++)
        after_write(machine, avr->interrupts.vector[index]->enable.reg, review_after);
    for (unsigned number = 0; number < EXTINT_COUNT; number++)
        after_write(machine, machine->extint->eint[number].isc[0].reg, review_after);
}
