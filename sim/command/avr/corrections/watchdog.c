// libsimavr's watchdog runs out its old period after a change, and gives every part the rules of
// the ATmega48 and later ones.
#include "firmware/array.h"
#include "sim/command/avr/corrections/machine.h"

enum { WDCE_CYCLES = 4 };

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    const struct hook *hook = user;
    avr_watchdog_t *unit = hook->machine->watchdog;
    uint8_t period = avr_regbit_get_array(avr, unit->wdp, COUNT_OF(unit->wdp));
    // On these, only switching it off needs the timed sequence.
    if (mcu_is_one_of(hook->machine->mcu, " atmega16 atmega32 ") &&
        !avr_regbit_get(avr, unit->wdce) && !avr_regbit_from_value(avr, unit->wdce, byte)) {
        byte |= avr_regbit_get_raw(avr, unit->wde);
        avr_regbit_set(avr, unit->wdce);
    }
    pass_write(hook, address, byte);
    if (avr_regbit_get_array(avr, unit->wdp, COUNT_OF(unit->wdp)) != period)
        avr_ioctl(avr, AVR_IOCTL_WATCHDOG_RESET, NULL);
}

// The watchdog has its own oscillator, but libsimavr counts its time in the core's cycles.
void watchdog_rescale(struct machine *machine, unsigned from, unsigned to) {
    avr_t *avr = machine->avr;
    machine->watchdog->cycle_count = machine->watchdog->cycle_count << from >> to;
    for (avr_cycle_timer_slot_p slot = avr->cycle_timers.timer; slot; slot = slot->next) {
        // Its other timer, which clears WDCE, does count those.
        if (slot->param != machine->watchdog || slot->when <= avr->cycle + WDCE_CYCLES)
            continue;
        avr_cycle_timer_register(avr, (slot->when - avr->cycle) << from >> to, slot->timer,
                                 slot->param);
        return;
    }
}

// Nothing else resets a core that has started.
void watchdog_reset(struct machine *machine) {
    avr_t *avr = machine->avr;
    if (!avr->cycle)
        return;
    machine->mcu->watchdog_resets++;
    avr_regbit_set(avr, avr->reset_flags.wdrf);
    if (machine->part->classic)
        avr_regbit_clear(avr, machine->watchdog->wde);
}

void watchdog_install(struct machine *machine) {
    wrap_write(machine, machine->watchdog->wde.reg, on_write);
    if (machine->part->classic) // there WDRF does not hold WDE set
        machine->watchdog->wdrf = (avr_regbit_t){0};
}
