// What libsimavr's descriptions of the parts lack or have wrong. Addresses are in data space.
#include "firmware/array.h"
#include "sim/command/avr/corrections/machine.h"

#define BIT(address, number) AVR_IO_REGBIT(address, number)
#define REGBIT(address, number) ((avr_regbit_t)BIT(address, number))

enum { SMCR = 0x53, MCUCR = 0x55 };

static const struct part parts[] = {
    {" atmega8 atmega32 ", .classic = true, .sleep_enable = BIT(MCUCR, 7),
     .sleep_mode = {BIT(MCUCR, 4), BIT(MCUCR, 5), BIT(MCUCR, 6)}, .pull_up_disable = BIT(0x50, 2),
     .prescaler_reset = 0x50, .force_1a = BIT(0x4f, 3)},
    {" atmega16 ", .classic = true, .sleep_enable = BIT(MCUCR, 6),
     .sleep_mode = {BIT(MCUCR, 4), BIT(MCUCR, 5), BIT(MCUCR, 7)}, .pull_up_disable = BIT(0x50, 2),
     .prescaler_reset = 0x50, .force_1a = BIT(0x4f, 3)},
    {" atmega128 ", .classic = true, .sleep_enable = BIT(MCUCR, 5),
     .sleep_mode = {BIT(MCUCR, 3), BIT(MCUCR, 4), BIT(MCUCR, 2)}, .pull_up_disable = BIT(0x40, 2),
     .prescaler_reset = 0x40, .has_tsm = true, .force_1a = BIT(0x7a, 7)},
    {" attiny13 ", .sleep_enable = BIT(MCUCR, 5), .sleep_mode = {BIT(MCUCR, 3), BIT(MCUCR, 4)},
     .pull_up_disable = BIT(MCUCR, 6), .clkpr = 0x46, .prescaler_reset = 0x48, .has_tsm = true},
    {TINY_2313, .sleep_enable = BIT(MCUCR, 5), .sleep_mode = {BIT(MCUCR, 4), BIT(MCUCR, 6)},
     .pull_up_disable = BIT(MCUCR, 7), .clkpr = 0x46, .prescaler_reset = 0x43,
     .force_1a = BIT(0x42, 7)},
    {TINY_X4, .sleep_enable = BIT(MCUCR, 5), .sleep_mode = {BIT(MCUCR, 3), BIT(MCUCR, 4)},
     .pull_up_disable = BIT(MCUCR, 6), .clkpr = 0x46, .prescaler_reset = 0x43, .has_tsm = true,
     .force_1a = BIT(0x42, 7)},
    {TINY_X5, .sleep_enable = BIT(MCUCR, 5), .sleep_mode = {BIT(MCUCR, 3), BIT(MCUCR, 4)},
     .pull_up_disable = BIT(MCUCR, 6), .clkpr = 0x46, .prescaler_reset = 0x4c, .has_tsm = true,
     .force_1a = BIT(0x4c, 2)},
    // All the others.
    {NULL, .sleep_enable = BIT(SMCR, 0), .sleep_mode = {BIT(SMCR, 1), BIT(SMCR, 2), BIT(SMCR, 3)},
     .pull_up_disable = BIT(MCUCR, 4), .clkpr = 0x61, .prescaler_reset = 0x43, .has_tsm = true},
};

// ---- Timers

// Only the pins that libsimavr has wrong.
static const struct timer_pins {
    const char *cores;
    char timer;
    const char *clock, *capture, *outputs[MAX_COMPARES];
} timer_pins[] = {
    {MEGA_100_PINS, '1', .clock = "D6"},
    {" atmega1280 ", '2', .outputs = {[1] = "H6"}},
    {" atmega32u4 ", '0', .clock = "D7"},
    {" atmega32u4 ", '1', .clock = "D6", .outputs = {[2] = "B7"}},
    {" atmega32u4 ", '3', .outputs = {[1] = "-"}},
    {" at90usb162 ", '0', .outputs = {"B7", "D0"}},
    {" at90usb162 ", '1', .capture = "C7", .outputs = {"C6", "C5", "B7"}},
    {" attiny13 ", '0', .clock = "B2", .outputs = {"B0", "B1"}},
    {TINY_X4, '0', .outputs = {"B2", "A7"}},
    {TINY_X4, '1', .capture = "A7", .outputs = {"A6", "A5"}},
    {TINY_X5, '0', .clock = "B2"},
};

static void move_pin(const struct machine *machine, avr_regbit_t *pin, const char *name) {
    if (name)
        *pin = *name == '-' ? (avr_regbit_t){0}
                            : REGBIT(machine->mcu->ports[*name - 'A']->r_port, name[1] - '0');
}

static avr_int_vector_t moved_vector(const avr_int_vector_t *from, int number, int address,
                                     int bit) {
    return (avr_int_vector_t){.vector = from->vector + number,
                              .enable = BIT(from->enable.reg + address, from->enable.bit + bit),
                              .raised = BIT(from->raised.reg + address, from->raised.bit + bit)};
}

// A compare unit's registers, bits and vector all follow those of the one before it.
static void add_compare(avr_t *avr, avr_timer_t *unit, unsigned index) {
    avr_timer_comp_t *compare = &unit->comp[index], *before = compare - 1;
    if (compare->r_ocr)
        return;
    compare->r_ocr = before->r_ocr + (before->r_ocrh ? 2 : 1);
    compare->r_ocrh = before->r_ocrh ? compare->r_ocr + 1 : 0;
    compare->interrupt = moved_vector(&before->interrupt, 1, 0, 1);
    avr_register_vector(avr, &compare->interrupt);
}

// Timers 4 and 5 are Timer 3 at other addresses. Where libsimavr lacks them, they have no pins.
static void add_timer(avr_t *avr, avr_timer_t *unit, const avr_timer_t *third, char name) {
    int distance = name == '4' ? 0x10 : 0x90, vectors = name == '4' ? 10 : 15, step = name - '3';
    *unit = (avr_timer_t){.io.kind = "timer",
                          .name = name,
                          .r_tcnt = third->r_tcnt + distance,
                          .r_tcnth = third->r_tcnth + distance,
                          .r_icr = third->r_icr + distance,
                          .r_icrh = third->r_icrh + distance,
                          .overflow = moved_vector(&third->overflow, vectors, step, 0),
                          .icr = moved_vector(&third->icr, vectors, step, 0)};
    for (unsigned index = 0; index < COUNT_OF(unit->wgm); index++)
        unit->wgm[index] = REGBIT(third->wgm[index].reg + distance, third->wgm[index].bit);
    for (unsigned index = 0; third->cs[index].reg; index++)
        unit->cs[index] = REGBIT(third->cs[index].reg + distance, index);
    for (unsigned index = 0; index < MAX_COMPARES; index++) {
        avr_timer_comp_t *compare = &unit->comp[index];
        compare->r_ocr = third->comp[index].r_ocr + distance;
        compare->r_ocrh = compare->r_ocr + 1;
        compare->interrupt = moved_vector(&third->comp[index].interrupt, vectors, step, 0);
        avr_register_vector(avr, &compare->interrupt);
    }
    avr_register_vector(avr, &unit->overflow);
    avr_register_vector(avr, &unit->icr);
    avr_register_io(avr, &unit->io);
}

static void mend_modes(const struct mcu *mcu, avr_timer_t *unit) {
    avr_io_addr_t control = unit->cs[0].reg;
    if (unit->name == '0' && mcu_is_one_of(mcu, " atmega16 atmega32 ")) {
        unit->wgm[0] = REGBIT(control, 6);
        unit->wgm[1] = REGBIT(control, 3);
    }
    if (unit->name == '1' && mcu_is_one_of(mcu, TINY_X5)) {
        unit->wgm[0] = REGBIT(control, 7); // CTC1
        unit->wgm[1] = REGBIT(control, 6); // PWM1A
        unit->wgm[2] = REGBIT(0x4c, 6);    // PWM1B
    }
    // With three or four WGM bits, the COM bits stand in pairs from the top of TCCRnA.
    for (unsigned index = 0; index < MAX_COMPARES && unit->wgm[2].reg && !unit->cs[3].reg; index++)
        if (unit->comp[index].r_ocr)
            unit->comp[index].com =
                (avr_regbit_t)AVR_IO_REGBITS(unit->wgm[0].reg, 6 - 2 * index, 3);
}

static void mend_timer(struct machine *machine, avr_timer_t *unit) {
    const struct mcu *mcu = machine->mcu;
    if (mcu_is_one_of(mcu, MEGA_64_PINS MEGA_100_PINS) && unit->name == '2')
        add_compare(machine->avr, unit, 1);
    if (mcu_is_one_of(mcu, MEGA_64_PINS) && unit->name == '3') {
        add_timer(machine->avr, &machine->added_timers[0], unit, '4');
        add_timer(machine->avr, &machine->added_timers[1], unit, '5');
    }
    if (mcu_is_one_of(mcu, WITH_USB) && unit->r_tcnth)
        add_compare(machine->avr, unit, 2);
    mend_modes(mcu, unit);
    for (const struct timer_pins *pins = timer_pins; pins < timer_pins + COUNT_OF(timer_pins);
         pins++) {
        if (pins->timer != unit->name || !mcu_is_one_of(mcu, pins->cores))
            continue;
        move_pin(machine, &unit->ext_clock_pin, pins->clock);
        move_pin(machine, &unit->icp, pins->capture);
        for (unsigned index = 0; index < MAX_COMPARES; index++)
            move_pin(machine, &unit->comp[index].com_pin, pins->outputs[index]);
    }
}

// PRTIMn
static void add_power_bit(const struct mcu *mcu, avr_timer_t *unit) {
    static const uint8_t bits[] = {5, 3, 6, 3, 4, 5};
    int number = unit->name - '0';
    if (mcu_is_one_of(mcu, MEGA_64_PINS MEGA_100_PINS))
        unit->disabled = REGBIT(number < 3 ? 0x64 : 0x65, bits[number]);
    if (mcu_is_one_of(mcu, TINY_X4 TINY_X5))
        unit->disabled = REGBIT(mcu_is_one_of(mcu, TINY_X4) ? 0x20 : 0x40, 2 + number);
}

// ---- The ADC

// Eight single inputs, and the band gap and ground at these values of the MUX bits.
static void widen_mux(avr_adc_t *unit, unsigned bits, unsigned gap, unsigned millivolts,
                      unsigned ground) {
    enum { INPUTS = 8 };
    for (unsigned index = 0; index < bits; index++)
        unit->mux[index] = REGBIT(unit->r_admux, index);
    for (unsigned index = 0; index < COUNT_OF(unit->muxmode); index++)
        unit->muxmode[index] =
            index < INPUTS ? (avr_adc_mux_t)AVR_ADC_SINGLE(index) : (avr_adc_mux_t){0};
    unit->muxmode[gap] = (avr_adc_mux_t)AVR_ADC_REF(millivolts);
    unit->muxmode[ground] = (avr_adc_mux_t)AVR_ADC_REF(0);
}

static void mend_adc(const struct mcu *mcu, avr_adc_t *unit) {
    if (mcu_is_one_of(mcu, " atmega16 atmega32 ")) {
        widen_mux(unit, 5, 30, 1220, 31);
        for (unsigned index = 0; index < 3; index++)
            unit->adts[index] = REGBIT(0x50, 5 + index); // SFIOR
    }
    if (mcu_is_one_of(mcu, TINY_X4)) {
        widen_mux(unit, 6, 33, 1100, 32);
        unit->adlar = REGBIT(unit->r_adcsrb, 4);
    }
    if (mcu_is_one_of(mcu, " atmega128rfa1 atmega128rfr2 ")) {
        unit->ref_values[1] = 1800;
        unit->ref_values[2] = 1500;
        unit->ref_values[3] = 1600;
        unit->muxmode[30].src = 1200;
    }
}

// ---- Interrupts from pins

static void move_int2(const struct machine *machine) {
    enum { INT2 = 2, RIGHT_PIN = 2 };
    avr_extint_t *unit = machine->extint;
    avr_irq_t *pins = machine->mcu->ports['B' - 'A']->io.irq;
    avr_unconnect_irq(pins + unit->eint[INT2].port_pin, unit->io.irq + INT2);
    unit->eint[INT2].port_pin = RIGHT_PIN;
    avr_connect_irq(pins + RIGHT_PIN, unit->io.irq + INT2);
}

// PCINT16 to 23 are port K.
static void add_pin_changes(const struct mcu *mcu) {
    const avr_ioport_t *first = mcu->ports['B' - 'A'];
    avr_ioport_t *port = mcu->ports['K' - 'A'];
    port->r_pcint = first->r_pcint + 2;
    port->pcint = moved_vector(&first->pcint, 2, 0, 2);
    avr_register_vector(mcu->avr, &port->pcint);
}

void parts_install(struct machine *machine) {
    const struct mcu *mcu = machine->mcu;
    machine->part = parts;
    while (machine->part->cores && !mcu_is_one_of(mcu, machine->part->cores))
        machine->part++;
    for (avr_timer_t *unit = NULL; (unit = next_unit(mcu->avr, "timer", unit));)
        mend_timer(machine, unit);
    for (avr_timer_t *unit = NULL; (unit = next_unit(mcu->avr, "timer", unit));)
        add_power_bit(mcu, unit);
    mend_adc(mcu, next_unit(mcu->avr, "adc", NULL));
    if (mcu_is_one_of(mcu, MEGA_100_PINS))
        add_pin_changes(mcu);
    if (mcu_is_one_of(mcu, " atmega164 atmega324 atmega324a atmega644 atmega1284 "))
        move_int2(machine);
}
