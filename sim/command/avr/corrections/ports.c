// The levels on the ports' pins. In libsimavr, SBI on PINx toggles every pin that is high, PINx
// toggles even on parts where it is read-only, and a compare output changes PORTx or nothing.
#include "sim/command/avr/corrections/machine.h"

// The number of the port that has this register, or MCU_PORTS.
static unsigned port_with(const struct machine *machine, avr_io_addr_t address) {
    unsigned number = 0;
    for (const avr_ioport_t *unit = NULL; number < MCU_PORTS; number++)
        if ((unit = machine->mcu->ports[number]) &&
            (address == unit->r_port || address == unit->r_ddr || address == unit->r_pin))
            break;
    return number;
}

static uint8_t mix(uint8_t mask, uint8_t inside, uint8_t outside) {
    return (inside & mask) | (outside & ~mask);
}

static void refresh(struct machine *machine, unsigned number) {
    avr_t *avr = machine->avr;
    avr_ioport_t *unit = machine->mcu->ports[number];
    struct port *port = &machine->ports[number];
    uint8_t direction = avr->data[unit->r_ddr], latch = avr->data[unit->r_port];
    uint8_t pulled_up = avr_regbit_get(avr, machine->part->pull_up_disable) ? 0 : latch;
    uint8_t output = mix(direction, mix(port->taken, port->taken_levels, latch), pulled_up);
    machine->mcu->outputs[number] = output;

    uint8_t input = mix(unit->external.pull_mask, unit->external.pull_value, port->levels | output);
    uint8_t levels = mix(direction, output, input), known = direction | unit->external.pull_mask;
    uint8_t changed = (levels ^ port->levels) | (known ^ port->known),
            edges = levels ^ port->levels;
    port->levels = levels;
    port->known = known;
    // These reach libsimavr's external and pin-change interrupts.
    for (unsigned bit = 0; bit < PORT_BITS; bit++)
        if (edges >> bit & 1)
            avr_raise_irq(unit->io.irq + bit, port->levels >> bit & 1);
    if (changed & port->interrupting)
        interrupts_review(machine);
    if (edges & port->timing)
        timers_see_pins(machine);
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    struct machine *machine = ((struct mcu *)avr->custom.data)->machine;
    const avr_ioport_t *unit = user;
    if (address != unit->r_pin)
        avr->data[address] = byte;
    else if (!machine->part->classic)
        avr->data[unit->r_port] ^= ones_written(machine, byte);
    refresh(machine, (unsigned)(unit->name - 'A'));
}

static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *unit) {
    (void)address;
    const struct mcu *mcu = avr->custom.data;
    return mcu->machine->ports[((avr_ioport_t *)unit)->name - 'A'].levels;
}

bool ports_level(const struct machine *machine, avr_regbit_t pin) {
    unsigned number = port_with(machine, pin.reg);
    return number < MCU_PORTS && (machine->ports[number].levels >> pin.bit & 1);
}

void ports_take(struct machine *machine, avr_regbit_t pin, bool taken, bool level) {
    unsigned number = port_with(machine, pin.reg);
    if (number == MCU_PORTS)
        return;
    struct port *port = &machine->ports[number];
    port->taken = mix(1U << pin.bit, taken ? UINT8_MAX : 0, port->taken);
    port->taken_levels = mix(1U << pin.bit, level ? UINT8_MAX : 0, port->taken_levels);
    refresh(machine, number);
}

void ports_drive(struct machine *machine, size_t net, enum pin_drive level) {
    avr_ioport_t *unit = machine->mcu->ports[net / PORT_BITS];
    uint8_t bit = 1U << net % PORT_BITS;
    unit->external.pull_mask = mix(bit, level == PIN_OPEN ? 0 : bit, unit->external.pull_mask);
    unit->external.pull_value = mix(bit, level == PIN_HIGH ? bit : 0, unit->external.pull_value);
    refresh(machine, net / PORT_BITS);
}

static void refresh_all(struct machine *machine, avr_io_addr_t address) {
    (void)address;
    for (unsigned number = 0; number < MCU_PORTS; number++)
        if (machine->mcu->ports[number])
            refresh(machine, number);
}

void ports_reset(struct machine *machine) {
    for (unsigned number = 0; number < MCU_PORTS; number++)
        machine->ports[number].taken = 0;
    refresh_all(machine, 0);
}

static void mark_timing(struct machine *machine, avr_regbit_t pin) {
    unsigned number = port_with(machine, pin.reg);
    if (number < MCU_PORTS)
        machine->ports[number].timing |= 1U << pin.bit;
}

void ports_install(struct machine *machine) {
    for (unsigned number = 0; number < MCU_PORTS; number++) {
        avr_ioport_t *unit = machine->mcu->ports[number];
        if (!unit)
            continue;
        replace_write(machine->avr, unit->r_port, on_write, unit);
        replace_write(machine->avr, unit->r_ddr, on_write, unit);
        replace_write(machine->avr, unit->r_pin, on_write, unit);
        replace_read(machine->avr, unit->r_pin, on_read, unit);
    }
    after_write(machine, machine->part->pull_up_disable.reg, refresh_all);
    for (unsigned index = 0; index < machine->timer_count; index++) {
        mark_timing(machine, machine->timers[index].unit->ext_clock_pin);
        mark_timing(machine, machine->timers[index].unit->icp);
    }
    for (unsigned number = 0; number < EXTINT_COUNT; number++) {
        char letter = (char)machine->extint->eint[number].port_ioctl;
        if (letter)
            machine->ports[letter - 'A'].interrupting |= 1U
                                                         << machine->extint->eint[number].port_pin;
    }
}
