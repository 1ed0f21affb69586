// The ADC, in place of libsimavr's. That measures when the result is read and not when it is
// converted, scales by 1023, has eight inputs on every part, and follows no trigger.
#include "firmware/array.h"
#include "sim/command/avr/corrections/machine.h"
#include "sim/model/clock.h"

enum { STEPS = 1024, USUAL_CLOCKS = 13, FIRST_CLOCKS = 25, LEFT_SHIFT = 6 };
enum { AUTO_TRIGGER = 0x20 }; // ADATE, or ADFR

// The values of the ADTS bits.
enum trigger {
    FREE_RUNNING,
    COMPARE_0A = 3,
    OVERFLOW_0,
    COMPARE_B,
    OVERFLOW_1,
    CAPTURE_1,
    MANUAL = -1
};

void adc_set_voltage(struct machine *machine, unsigned channel, unsigned millivolts) {
    machine->adc.millivolts[channel] = (uint16_t)millivolts;
}

static enum trigger trigger_of(const struct machine *machine) {
    avr_adc_t *unit = machine->adc.unit;
    if (!unit || !(machine->avr->data[unit->r_adcsra] & AUTO_TRIGGER))
        return MANUAL;
    return avr_regbit_get_array(machine->avr, unit->adts, COUNT_OF(unit->adts));
}

static uint16_t measure(struct machine *machine) {
    avr_t *avr = machine->avr;
    avr_adc_t *unit = machine->adc.unit;
    avr_adc_mux_t input = unit->muxmode[avr_regbit_get_array(avr, unit->mux, COUNT_OF(unit->mux))];
    if (input.kind != ADC_MUX_SINGLE && input.kind != ADC_MUX_REF) {
        warn_unmodelled(machine, "the ADC's differential inputs or its temperature sensor (ADMUX)");
        return 0;
    }
    unsigned choice = avr_regbit_get_array(avr, unit->ref, COUNT_OF(unit->ref));
    unsigned reference = unit->ref_values[earlier_of(choice, COUNT_OF(unit->ref_values) - 1)];
    unsigned millivolts =
        input.kind == ADC_MUX_REF ? input.src : machine->adc.millivolts[input.src];
    return (uint16_t)earlier_of(millivolts * STEPS /
                                    (reference > ADC_VREF_AVCC ? reference : SUPPLY_MILLIVOLTS),
                                STEPS - 1);
}

// Returns the cycles that it will take.
static unsigned begin(struct machine *machine) {
    struct adc *adc = &machine->adc;
    unsigned shift = avr_regbit_get_array(machine->avr, adc->unit->adps, COUNT_OF(adc->unit->adps));
    unsigned clocks = adc->warm ? USUAL_CLOCKS : FIRST_CLOCKS;
    adc->converting = adc->warm = true;
    adc->sample = measure(machine);
    avr_regbit_set(machine->avr, adc->unit->adsc);
    return clocks << (shift ? shift : 1);
}

static avr_cycle_count_t on_done(avr_t *avr, avr_cycle_count_t cycle, void *user) {
    struct machine *machine = user;
    struct adc *adc = &machine->adc;
    adc->result = adc->locked ? adc->result : adc->sample;
    adc->converting = false;
    avr_regbit_clear(avr, adc->unit->adsc);
    avr_raise_interrupt(avr, &adc->unit->adc);
    return trigger_of(machine) == FREE_RUNNING ? cycle + begin(machine) : 0;
}

void adc_start(struct machine *machine) {
    const struct adc *adc = &machine->adc;
    if (adc->unit && !adc->converting && avr_regbit_get(machine->avr, adc->unit->aden))
        avr_cycle_timer_register(machine->avr, begin(machine), on_done, machine);
}

// The parts without a 16-bit Timer 1 have compare B of Timer 0 in its place.
static bool has_wide_timer(const struct machine *machine) {
    for (unsigned index = 0; index < machine->timer_count; index++)
        if (machine->timers[index].unit->r_tcnth)
            return true;
    return false;
}

void adc_see_flag(struct machine *machine, const avr_timer_t *timer, const avr_int_vector_t *flag) {
    enum trigger trigger = trigger_of(machine);
    if (trigger < COMPARE_0A || trigger > (has_wide_timer(machine) ? CAPTURE_1 : COMPARE_B))
        return;
    const avr_int_vector_t *const flags[] = {[COMPARE_0A] = &timer->comp[0].interrupt,
                                             [OVERFLOW_0] = &timer->overflow,
                                             [COMPARE_B] = &timer->comp[1].interrupt,
                                             [OVERFLOW_1] = &timer->overflow,
                                             [CAPTURE_1] = &timer->icr};
    char name = trigger >= COMPARE_B && has_wide_timer(machine) ? '1' : '0';
    if (timer->name == name && flag == flags[trigger])
        adc_start(machine);
}

static void on_control_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    struct machine *machine = user;
    struct adc *adc = &machine->adc;
    avr->data[address] = byte;
    if (!avr_regbit_get(avr, adc->unit->aden)) {
        avr_cycle_timer_cancel(avr, on_done, machine);
        adc->converting = adc->warm = false;
    }
    if (address == adc->unit->r_adcsra && avr_regbit_get(avr, adc->unit->adsc))
        adc_start(machine);
    avr_regbit_setto(avr, adc->unit->adsc, adc->converting);
    enum trigger trigger = trigger_of(machine);
    if (trigger > FREE_RUNNING &&
        (trigger < COMPARE_0A || trigger > (has_wide_timer(machine) ? CAPTURE_1 : COMPARE_B)))
        warn_unmodelled(machine, "this trigger of the ADC (ADTS)");
}

static uint8_t on_result_read(avr_t *avr, avr_io_addr_t address, void *user) {
    struct adc *adc = user;
    unsigned value = adc->result << (avr_regbit_get(avr, adc->unit->adlar) ? LEFT_SHIFT : 0);
    adc->locked = address == adc->unit->r_adcl;
    return (uint8_t)(adc->locked ? value : value >> 8);
}

void adc_reset(struct machine *machine) {
    struct adc *adc = &machine->adc;
    adc->converting = adc->warm = adc->locked = false;
    adc->result = 0;
}

void adc_install(struct machine *machine) {
    avr_adc_t *unit = machine->adc.unit = next_unit(machine->avr, "adc", NULL);
    if (!unit)
        return;
    replace_write(machine->avr, unit->r_adcsra, on_control_write, machine);
    replace_write(machine->avr, unit->r_adcsrb, on_control_write, machine);
    replace_read(machine->avr, unit->r_adcl, on_result_read, &machine->adc);
    replace_read(machine->avr, unit->r_adch, on_result_read, &machine->adc);
    for (unsigned index = 0; index < COUNT_OF(unit->muxmode); index++)
        if (unit->muxmode[index].kind == ADC_MUX_SINGLE)
            machine->mcu->adc_channels |= 1U << unit->muxmode[index].src;
}
