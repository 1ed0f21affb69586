// libsimavr's EEPROM is never busy, and erases and writes whatever EEPM says.
#include "sim/command/avr/corrections/machine.h"
#include "sim/command/avr/image.h"
#include "sim/model/clock.h"

enum { EEPM = 0x30, ERASE_ONLY = 0x10, WRITE_ONLY = 0x20 };
enum { CLASSIC_US = 8500, WHOLE_US = 3400, HALF_US = 1800 };

static avr_cycle_count_t on_done(avr_t *avr, avr_cycle_count_t cycle, void *user) {
    (void)cycle;
    struct machine *machine = user;
    avr_regbit_clear(avr, machine->eeprom->eepe);
    interrupts_review(machine);
    return 0;
}

static void program(const struct hook *hook, avr_io_addr_t address, uint8_t byte) {
    struct machine *machine = hook->machine;
    avr_t *avr = machine->avr;
    const avr_eeprom_t *unit = machine->eeprom;
    unsigned high = unit->r_eearh ? avr->data[unit->r_eearh] : 0;
    uint8_t *cell = &unit->eeprom[(high << 8 | avr->data[unit->r_eearl]) % unit->size];
    uint8_t mode = machine->part->classic ? 0 : byte & EEPM, old = *cell;
    pass_write(hook, address, byte);
    *cell = mode == ERASE_ONLY ? ERASED : mode == WRITE_ONLY ? *cell & old : *cell;

    uint64_t us = machine->part->classic ? CLASSIC_US : mode ? HALF_US : WHOLE_US;
    uint64_t end_ns = clock_time_ns(machine, avr->cycle) + us * NS_PER_US;
    avr_regbit_set(avr, unit->eepe);
    avr_cycle_timer_register(avr, clock_cycle_at(machine, end_ns) - avr->cycle, on_done, machine);
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    const struct hook *hook = user;
    const avr_eeprom_t *unit = hook->machine->eeprom;
    if (avr_regbit_get(avr, unit->eepe)) // all but EERIE must wait
        avr_regbit_setto_raw(avr, unit->ready.enable, byte);
    else if (avr_regbit_get(avr, unit->eempe) && avr_regbit_from_value(avr, unit->eepe, byte))
        program(hook, address, byte);
    else
        pass_write(hook, address, byte);
}

void eeprom_install(struct machine *machine) {
    wrap_write(machine, machine->eeprom->r_eecr, on_write);
}
