// The core's step, in place of libsimavr's. That sleeps whatever SE says, keeps every clock running
// in every mode, starts no conversion, and stops for good if interrupts are off.
#include <sim_avr.h>
#include <sim_core.h>

#include "firmware/array.h"
#include "sim/command/avr/corrections/machine.h"
#include "sim/files/memory.h"
#include "sim/model/clock.h"

enum { WAKING_CYCLES = 4 };

static void change_mode(struct machine *machine, enum sleep_mode mode) {
    if (mode == machine->sleep_mode)
        return;
    machine->sleep_mode = mode;
    timers_update(machine);
    usarts_listen(machine);
}

static void fall_asleep(struct machine *machine) {
    avr_t *avr = machine->avr;
    struct part part = *machine->part;
    if (!avr_regbit_get(avr, part.sleep_enable)) {
        avr->state = cpu_Running;
        return;
    }
    machine->asleep = true;
    change_mode(machine, avr_regbit_get_array(avr, part.sleep_mode, COUNT_OF(part.sleep_mode)));
    if (machine->sleep_mode == IDLE || machine->sleep_mode == ADC_NOISE_REDUCTION)
        adc_start(machine);
    if (avr_has_pending_interrupts(avr))
        interrupts_review(machine);
}

static void execute(struct machine *machine) {
    avr_t *avr = machine->avr;
    avr_flashaddr_t address = avr->pc;
    avr_cycle_count_t start = avr->cycle;
    avr->pc = avr_run_one(avr);
    if (address <= avr->flashend)
        machine->mcu->spent[address / 2] += avr->cycle - start;
    if (avr->state == cpu_Sleeping)
        fall_asleep(machine);
}

static void doze(struct machine *machine) {
    avr_t *avr = machine->avr;
    if (avr->state == cpu_Running) {
        machine->asleep = false;
        change_mode(machine, IDLE);
        avr->cycle += WAKING_CYCLES;
        return;
    }
    avr_cycle_count_t until = machine->mcu->end_cycle;
    if (avr->cycle_timers.timer)
        until = later_of(avr->cycle, earlier_of(until, avr->cycle_timers.timer->when));
    machine->mcu->spent[avr->pc / 2 - 1] += until - avr->cycle;
    machine->mcu->slept += until - avr->cycle;
    avr->cycle = until;
}

static void step(avr_t *avr) {
    struct machine *machine = ((struct mcu *)avr->custom.data)->machine;
    if (machine->asleep)
        doze(machine);
    else if (avr->interrupt_state <= 0 || !interrupts_enter(machine))
        execute(machine);
    if (avr->cycle_timers.timer && avr->cycle_timers.timer->when <= avr->cycle)
        avr_cycle_timer_process(avr);
    // It counts up from -2 after SEI or RETI, which let one more instruction run.
    if (avr->interrupt_state < 0 && !++avr->interrupt_state)
        avr->interrupt_state = (int8_t)avr_has_pending_interrupts(avr);
}

static void reset(avr_io_t *io) {
    struct machine *machine = (struct machine *)io;
    machine->asleep = false;
    machine->sleep_mode = IDLE;
    timers_reset(machine);
    clock_reset(machine);
    adc_reset(machine);
    usarts_reset(machine);
    watchdog_reset(machine);
    interrupts_reset(machine);
    ports_reset(machine);
}

void corrections_install(struct mcu *mcu, uint64_t clock_hz) {
    avr_t *avr = mcu->avr;
    struct machine *machine = mcu->machine = allocate(sizeof *machine);
    machine->io = (avr_io_t){.avr = avr, .kind = "corrections", .reset = reset};
    machine->mcu = mcu;
    machine->avr = avr;
    machine->extint = next_unit(avr, "extint", NULL);
    machine->eeprom = next_unit(avr, "eeprom", NULL);
    machine->watchdog = next_unit(avr, "watchdog", NULL);
    avr->run = step;

    // Those that replace handlers come before those that wrap them.
    parts_install(machine);
    clock_install(machine, clock_hz);
    timers_install(machine);
    adc_install(machine);
    usarts_install(machine);
    ports_install(machine);
    watchdog_install(machine);
    eeprom_install(machine);
    interrupts_install(machine);
    warnings_install(machine);

    // Units are reset in the list's order, and avr_register_io() would put this one first.
    avr_io_t **last = &avr->io_port;
    while (*last)
        last = &(*last)->next;
    *last = &machine->io;
    reset(&machine->io);
}
