// The timers' registers, clocks and pins, in place of libsimavr's. Those never count down, lose the
// count when they are stopped, and overflow at every TOP. Only their descriptions are kept.
#include "firmware/array.h"
#include "sim/command/avr/corrections/machine.h"
#include "sim/model/clock.h"

enum { CRYSTAL_HZ = 32768 };

// ---- Modes, by their WGM bits

// A timer with two of those bits has the first four.
static const struct waveform narrow_modes[] = {
    {NO_PWM, TOP_FIXED, 0xff},   {PHASE_CORRECT, TOP_FIXED, 0xff}, {NO_PWM, TOP_OCRA, 0},
    {FAST_PWM, TOP_FIXED, 0xff}, {NO_PWM, TOP_FIXED, 0xff},        {PHASE_CORRECT, TOP_OCRA, 0},
    {NO_PWM, TOP_OCRA, 0},       {FAST_PWM, TOP_OCRA, 0},
};

static const struct waveform wide_modes[] = {
    {NO_PWM, TOP_FIXED, 0xffff},
    {PHASE_CORRECT, TOP_FIXED, 0xff},
    {PHASE_CORRECT, TOP_FIXED, 0x1ff},
    {PHASE_CORRECT, TOP_FIXED, 0x3ff},
    {NO_PWM, TOP_OCRA, 0},
    {FAST_PWM, TOP_FIXED, 0xff},
    {FAST_PWM, TOP_FIXED, 0x1ff},
    {FAST_PWM, TOP_FIXED, 0x3ff},
    {PHASE_AND_FREQUENCY_CORRECT, TOP_ICR, 0},
    {PHASE_AND_FREQUENCY_CORRECT, TOP_OCRA, 0},
    {PHASE_CORRECT, TOP_ICR, 0},
    {PHASE_CORRECT, TOP_OCRA, 0},
    {NO_PWM, TOP_ICR, 0},
    {NO_PWM, TOP_ICR, 0},
    {FAST_PWM, TOP_ICR, 0},
    {FAST_PWM, TOP_OCRA, 0},
};

// Timer 1 of the ATtiny25, 45 and 85 is of another design, with a fourth clock select bit.
static bool is_high_speed(const avr_timer_t *unit) {
    return unit->cs[3].reg;
}

static void choose_waveform(struct timer *timer) {
    enum { CTC1 = 1, RESERVED_NARROW = 1 << 4 | 1 << 6, RESERVED_WIDE = 1 << 13 };
    avr_timer_t *unit = timer->unit;
    unsigned mode = avr_regbit_get_array(timer->machine->avr, unit->wgm, COUNT_OF(unit->wgm));
    if (is_high_speed(unit) && mode)
        timer->counter.waveform = (struct waveform){mode == CTC1 ? NO_PWM : FAST_PWM, TOP_OCRC, 0};
    else
        timer->counter.waveform = (unit->r_tcnth ? wide_modes : narrow_modes)[mode];
    // A program passes through these as it writes one control register after the other.
    timer->is_reserved =
        !is_high_speed(unit) && ((unit->r_tcnth ? RESERVED_WIDE : RESERVED_NARROW) >> mode & 1);
}

// ---- Clocks

static bool has_own_prescaler(const avr_timer_t *unit) {
    return unit->as2.reg || is_high_speed(unit);
}

static uint8_t reset_bit(const avr_timer_t *unit) {
    return has_own_prescaler(unit) ? 0x02 : 0x01;
}

static uint64_t source_cycles(const struct timer *timer) {
    const struct machine *machine = timer->machine;
    return timer->on_crystal ? periods_in(clock_time_ns(machine, machine->avr->cycle),
                                          CRYSTAL_HZ * UINT64_C(1000))
                             : machine->avr->cycle;
}

static avr_cycle_count_t core_cycle(const struct timer *timer, uint64_t cycles) {
    if (!timer->on_crystal)
        return cycles;
    return clock_cycle_at(timer->machine, cycles / CRYSTAL_HZ * NS_PER_SECOND +
                                              cycles % CRYSTAL_HZ * NS_PER_SECOND / CRYSTAL_HZ + 1);
}

// In power-save, the timer that can count a crystal may count the core's clock as well, except on
// the classic parts.
static bool is_clocked(const struct timer *timer) {
    const struct machine *machine = timer->machine;
    enum sleep_mode mode = machine->sleep_mode;
    if (mode == POWER_DOWN || mode == STANDBY)
        return false;
    if (timer->on_crystal)
        return true;
    return !avr_regbit_get(machine->avr, timer->unit->disabled) &&
           (mode == IDLE ||
            (mode != ADC_NOISE_REDUCTION && timer->unit->as2.reg && !machine->part->classic));
}

static void choose_clock(struct timer *timer) {
    enum { FALLING = 6, RISING = 7 };
    static const uint8_t shared_shifts[] = {0, 0, 3, 6, 8, 10, 0, 0};
    static const uint8_t own_shifts[] = {0, 0, 3, 5, 6, 7, 8, 10};
    const struct machine *machine = timer->machine;
    avr_t *avr = machine->avr;
    avr_timer_t *unit = timer->unit;
    if (timer->on_crystal != avr_regbit_get(avr, unit->as2)) {
        timer->on_crystal = !timer->on_crystal;
        timer->origin = timer->seen = source_cycles(timer);
    }
    unsigned select = avr_regbit_get_array(avr, unit->cs, COUNT_OF(unit->cs));
    timer->shift = is_high_speed(unit) ? select - (select != 0)
                   : unit->as2.reg     ? own_shifts[select]
                                       : shared_shifts[select];
    bool held = timer->shift && (avr->data[machine->part->prescaler_reset] & reset_bit(unit));
    timer->source = !select || held || !is_clocked(timer)         ? STOPPED
                    : has_own_prescaler(unit) || select < FALLING ? FROM_PRESCALER
                    : select == RISING                            ? FROM_RISES
                                                                  : FROM_FALLS;
}

// ---- Counting

static void set_flag(struct timer *timer, avr_int_vector_t *vector) {
    avr_t *avr = timer->machine->avr;
    if (!vector->vector || avr_regbit_get(avr, vector->raised))
        return;
    adc_see_flag(timer->machine, timer->unit, vector);
    avr_raise_interrupt(avr, vector);
}

static void show_outputs(struct timer *timer) {
    for (unsigned index = 0; index < timer->counter.compare_count; index++) {
        bool drives = counter_drives(&timer->counter, index);
        enum pin_drive output = !drives                                ? PIN_OPEN
                                : timer->counter.compares[index].level ? PIN_HIGH
                                                                       : PIN_LOW;
        if (output == timer->outputs[index])
            continue;
        timer->outputs[index] = output;
        ports_take(timer->machine, timer->unit->comp[index].com_pin, drives, output == PIN_HIGH);
    }
}

static void count(struct timer *timer, uint64_t ticks) {
    unsigned flags = counter_advance(&timer->counter, ticks);
    if (!flags)
        return;
    if (timer->is_reserved && (flags & FLAG_OVERFLOW))
        warn_unmodelled(timer->machine, "a timer's reserved waveform mode (WGM)");
    for (unsigned index = 0; index < timer->counter.compare_count; index++)
        if (flags >> index & 1)
            set_flag(timer, &timer->unit->comp[index].interrupt);
    if (flags & FLAG_OVERFLOW)
        set_flag(timer, &timer->unit->overflow);
    if (flags & FLAG_CAPTURE)
        set_flag(timer, &timer->unit->icr);
}

static uint64_t ticks_seen(const struct timer *timer) {
    return (timer->seen - timer->origin) >> timer->shift;
}

static void catch_up(struct timer *timer) {
    uint64_t before = ticks_seen(timer);
    timer->seen = source_cycles(timer);
    if (timer->source == FROM_PRESCALER)
        count(timer, ticks_seen(timer) - before);
}

static avr_cycle_count_t next_event(const struct timer *timer) {
    uint64_t tick = ticks_seen(timer) + counter_quiet_ticks(&timer->counter) + 1;
    return core_cycle(timer, timer->origin + (tick << timer->shift));
}

static avr_cycle_count_t on_event(avr_t *avr, avr_cycle_count_t cycle, void *user) {
    (void)avr, (void)cycle;
    catch_up(user);
    show_outputs(user);
    return next_event(user);
}

// After catch_up() and a change.
static void resume(struct timer *timer) {
    avr_t *avr = timer->machine->avr;
    counter_settle(&timer->counter);
    show_outputs(timer);
    if (timer->source == FROM_PRESCALER)
        avr_cycle_timer_register(avr, next_event(timer) - avr->cycle, on_event, timer);
    else
        avr_cycle_timer_cancel(avr, on_event, timer);
}

void timers_see_pins(struct machine *machine) {
    for (unsigned index = 0; index < machine->timer_count; index++) {
        struct timer *timer = &machine->timers[index];
        bool clock = ports_level(machine, timer->unit->ext_clock_pin);
        bool capture = ports_level(machine, timer->unit->icp);
        bool ticks =
            clock != timer->clock_level && timer->source == (clock ? FROM_RISES : FROM_FALLS);
        bool captures = capture != timer->capture_level && timer->counter.waveform.top != TOP_ICR &&
                        capture == avr_regbit_get(machine->avr, timer->unit->ices);
        timer->clock_level = clock;
        timer->capture_level = capture;
        if (ticks) {
            count(timer, 1);
            show_outputs(timer);
        }
        if (captures) {
            catch_up(timer);
            timer->counter.capture = timer->counter.count;
            set_flag(timer, &timer->unit->icr);
        }
    }
}

// ---- Control registers

// FOCnx, or none.
static avr_regbit_t force_bit(const struct timer *timer, unsigned index) {
    const avr_timer_t *unit = timer->unit;
    avr_regbit_t bit = AVR_IO_REGBIT(unit->cs[0].reg, 7);
    if (index == 2 && !unit->r_tcnth)
        return (avr_regbit_t){0};
    if (unit->name == '1' && timer->machine->part->force_1a.reg)
        bit = timer->machine->part->force_1a;
    else if (unit->r_tcnth)
        bit.reg = later_of(unit->cs[0].reg, unit->wgm[0].reg) + 1;
    bit.bit += is_high_speed(unit) ? index : -index;
    return bit;
}

static void update(struct timer *timer) {
    avr_t *avr = timer->machine->avr;
    catch_up(timer);
    choose_waveform(timer);
    choose_clock(timer);
    for (unsigned index = 0; index < timer->counter.compare_count; index++) {
        enum compare_action action = avr_regbit_get(avr, timer->unit->comp[index].com);
        if (is_high_speed(timer->unit) && action == TOGGLE &&
            timer->counter.waveform.kind != NO_PWM) {
            warn_unmodelled(timer->machine, "the inverted outputs of Timer 1 (COM1x)");
            action = CLEAR;
        }
        timer->counter.compares[index].action = action;
        if (avr_regbit_get(avr, force_bit(timer, index)))
            counter_force(&timer->counter, index);
        avr_regbit_setto(avr, force_bit(timer, index), 0);
    }
    resume(timer);
}

void timers_update(struct machine *machine) {
    for (unsigned index = 0; index < machine->timer_count; index++)
        update(&machine->timers[index]);
}

static void on_control_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    enum { RESET_BITS = 0x03, TSM = 0x80 };
    struct machine *machine = user;
    uint8_t before = avr->data[address];
    avr->data[address] = byte;
    if (address == machine->part->prescaler_reset) {
        for (unsigned index = 0; index < machine->timer_count; index++) {
            struct timer *timer = &machine->timers[index];
            catch_up(timer);
            if ((byte | before) & reset_bit(timer->unit))
                timer->origin = timer->seen;
        }
        if (!(byte & TSM) || !machine->part->has_tsm)
            avr->data[address] &= ~RESET_BITS;
    }
    timers_update(machine);
}

// ---- TCNTn, ICRn and OCRnx, whose high bytes pass through one latch

static void on_high_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    (void)avr, (void)address;
    ((struct timer *)user)->high_byte = byte;
}

static uint8_t on_high_read(avr_t *avr, avr_io_addr_t address, void *user) {
    (void)avr, (void)address;
    return ((struct timer *)user)->high_byte;
}

static void on_low_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    struct timer *timer = user;
    struct counter *counter = &timer->counter;
    uint16_t value = timer->high_byte << 8 | byte;
    catch_up(timer);
    if (address == timer->unit->r_tcnt) {
        counter->count = value;
        counter->blocked = true;
    }
    // The datasheets promise this only in the modes that take TOP from it, but programs often set
    // those last.
    if (address == timer->unit->r_icr)
        counter->capture = value;
    for (unsigned index = 0; index < counter->compare_count; index++) {
        const avr_timer_comp_t *unit = &timer->unit->comp[index];
        if (address != unit->r_ocr)
            continue;
        if (counter->waveform.top == TOP_FIXED) // the bits above it are dropped
            value &= counter->waveform.fixed_top;
        counter->compares[index].written = value;
        avr->data[address] = byte;
        if (unit->r_ocrh)
            avr->data[unit->r_ocrh] = value >> 8;
    }
    resume(timer);
}

static uint8_t on_low_read(avr_t *avr, avr_io_addr_t address, void *user) {
    (void)avr;
    struct timer *timer = user;
    catch_up(timer);
    uint16_t value = address == timer->unit->r_tcnt ? timer->counter.count : timer->counter.capture;
    timer->high_byte = value >> 8;
    return (uint8_t)value;
}

// ---- Setting up

void timers_reset(struct machine *machine) {
    for (unsigned index = 0; index < machine->timer_count; index++) {
        struct timer *timer = &machine->timers[index];
        const avr_timer_t *unit = timer->unit;
        struct counter *counter = &timer->counter;
        *counter = (struct counter){.max = unit->r_tcnth ? UINT16_MAX : UINT8_MAX};
        while (counter->compare_count < MAX_COMPARES && unit->comp[counter->compare_count].r_ocr)
            timer->outputs[counter->compare_count++] = PIN_OPEN;
        if (is_high_speed(unit))
            counter->compares[2].written = machine->avr->data[unit->comp[2].r_ocr] = UINT8_MAX;
        timer->source = STOPPED;
        timer->high_byte = 0;
    }
    timers_update(machine);
}

static void take_registers(struct timer *timer) {
    avr_t *avr = timer->machine->avr;
    avr_timer_t *unit = timer->unit;
    const avr_io_addr_t latched[][2] = {{unit->r_tcnt, unit->r_tcnth}, {unit->r_icr, unit->r_icrh}};
    for (unsigned index = 0; index < COUNT_OF(latched); index++) {
        replace_write(avr, latched[index][0], on_low_write, timer);
        replace_read(avr, latched[index][0], on_low_read, timer);
        replace_write(avr, latched[index][1], on_high_write, timer);
        replace_read(avr, latched[index][1], on_high_read, timer);
    }
    for (unsigned index = 0; index < MAX_COMPARES; index++) {
        replace_write(avr, unit->comp[index].r_ocr, on_low_write, timer);
        replace_write(avr, unit->comp[index].r_ocrh, on_high_write, timer);
    }
    const avr_io_addr_t controls[] = {
        unit->cs[0].reg,    unit->wgm[0].reg,        unit->as2.reg,
        unit->disabled.reg, force_bit(timer, 0).reg, timer->machine->part->prescaler_reset};
    for (unsigned index = 0; index < COUNT_OF(controls); index++)
        replace_write(avr, controls[index], on_control_write, timer->machine);
    replace_write(avr, unit->overflow.raised.reg, NULL, NULL);
    unit->mode.top = avr_timer_wgm_reg_icr; // so that libsimavr captures nothing
}

void timers_install(struct machine *machine) {
    for (avr_timer_t *unit = NULL; (unit = next_unit(machine->avr, "timer", unit));) {
        struct timer *timer = &machine->timers[machine->timer_count++];
        *timer = (struct timer){.machine = machine, .unit = unit};
        take_registers(timer);
    }
}
