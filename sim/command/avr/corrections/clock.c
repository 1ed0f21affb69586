// The system clock's prescaler, CLKPR, which libsimavr takes for a byte of RAM.
#include "sim/model/clock.h"
#include "sim/command/avr/corrections/machine.h"
#include "sim/files/notes.h"

enum { CLKPCE = 0x80, CLKPS = 0x0f, LARGEST_SHIFT = 8, UNLOCKED_CYCLES = 4 };

uint64_t clock_time_ns(const struct machine *machine, avr_cycle_count_t cycle) {
    const struct clock *clock = &machine->clock;
    uint64_t periods = (later_of(cycle, clock->since_cycle) - clock->since_cycle) << clock->shift;
    return clock->since_ns + periods / clock->hz * NS_PER_SECOND +
           periods % clock->hz * NS_PER_SECOND / clock->hz;
}

avr_cycle_count_t clock_cycle_at(const struct machine *machine, uint64_t ns) {
    const struct clock *clock = &machine->clock;
    ns = later_of(ns, clock->since_ns) - clock->since_ns;
    uint64_t periods = ns / NS_PER_SECOND * clock->hz +
                       (ns % NS_PER_SECOND * clock->hz + NS_PER_SECOND - 1) / NS_PER_SECOND;
    return clock->since_cycle + ((periods + (1U << clock->shift) - 1) >> clock->shift);
}

void clock_set_end(struct machine *machine, uint64_t ns) {
    machine->clock.end_ns = ns;
    machine->mcu->end_cycle = clock_cycle_at(machine, ns);
}

static void set_shift(struct machine *machine, unsigned shift) {
    struct clock *clock = &machine->clock;
    watchdog_rescale(machine, clock->shift, shift);
    clock->since_ns = clock_time_ns(machine, machine->avr->cycle);
    clock->since_cycle = machine->avr->cycle;
    clock->shift = shift;
    machine->avr->frequency = (uint32_t)(clock->hz >> shift);
    clock_set_end(machine, clock->end_ns);
    timers_update(machine);
}

static avr_cycle_count_t on_lock(avr_t *avr, avr_cycle_count_t cycle, void *user) {
    (void)cycle;
    avr->data[((struct machine *)user)->part->clkpr] &= ~CLKPCE;
    return 0;
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    struct machine *machine = user;
    if (!(avr->data[address] & CLKPCE)) {
        if (byte != CLKPCE)
            return;
        avr->data[address] |= CLKPCE;
        avr_cycle_timer_register(avr, 1 + UNLOCKED_CYCLES, on_lock, machine);
    } else if (!(byte & CLKPCE)) {
        unsigned shift = avr->data[address] = byte & CLKPS;
        if (shift > LARGEST_SHIFT) {
            warn_unmodelled(machine, "a reserved divisor in CLKPR");
            return;
        }
        // A user who gave the divided rate would otherwise never learn why all is slow.
        if (shift && !machine->clock.has_divided)
            note_input(NOTE_AVR, machine->mcu->path, 0,
                       "CLKPR divides the clock by %u; --clock is taken as the rate before that",
                       1U << shift);
        machine->clock.has_divided |= shift != 0;
        set_shift(machine, shift);
    }
}

void clock_reset(struct machine *machine) {
    set_shift(machine, 0);
}

void clock_install(struct machine *machine, uint64_t hz) {
    machine->clock.hz = hz;
    replace_write(machine->avr, machine->part->clkpr, on_write, machine);
}
