// Bits that are cleared or toggled by writing a one, and when interrupts are taken.
#include "check.h"

#define SBI(name, bit) __asm__ volatile("sbi %0, %1" ::"I"(_SFR_IO_ADDR(name)), "I"(bit))
#define CBI(name, bit) __asm__ volatile("cbi %0, %1" ::"I"(_SFR_IO_ADDR(name)), "I"(bit))

static volatile uint8_t calls;

ISR(TIMER0_OVF_vect) {
    calls++;
}

ISR(TIMER0_COMPA_vect, ISR_NAKED) {
    reti();
}

ISR(INT0_vect) {
    if (++calls == 3)
        PORTD |= _BV(PD2);
}

ISR(EE_READY_vect) {
    if (++calls == 2)
        EECR = 0;
}

static void set_all_timer_flags(void) {
    TCCR0B = 1;
    WAIT(300);
    TCCR0B = 0;
}

static void pins(void) {
    DDRC = 0x0f;
    PORTC = 0x15;
    SBI(PINC, 1);
    CHECK(PORTC, 0x17);
    CBI(PINC, 0);
    CHECK(PORTC, 0x17);
    PINC = 0x03;
    CHECK(PINC, 0x14);
}

static void flags(void) {
    set_all_timer_flags();
    TIFR0 = 0;
    CHECK(TIFR0, 7);
    TIFR0 = _BV(OCF0A);
    CHECK(TIFR0, 5);
    CBI(TIFR0, TOV0);
    SBI(TIFR0, OCF0B);
    CHECK(TIFR0, 1);

    EICRA = _BV(ISC00) | _BV(ISC10);
    PCMSK2 = DDRD = _BV(PD2) | _BV(PD3);
    EIFR = PCIFR = 0xff;
    CHECK(EIFR | PCIFR, 0);
    PORTD = _BV(PD2) | _BV(PD3);
    EIFR = _BV(INTF0);
    CHECK(EIFR, _BV(INTF1));
    CHECK(PCIFR, _BV(PCIF2));
    PCIFR = _BV(PCIF2);
    CHECK(PCIFR, 0);

    ADCSRA = _BV(ADEN) | _BV(ADSC);
    WAIT(100);
    ADCSRA = _BV(ADEN);
    CHECK(ADCSRA, _BV(ADEN) | _BV(ADIF));
    ADCSRA = _BV(ADIF);
    CHECK(ADCSRA, 0);
}

static void requests(void) {
    // A flag that is already set interrupts once it is enabled, one instruction after SEI.
    set_all_timer_flags();
    TIMSK0 = _BV(TOIE0);
    __asm__ volatile("sei\n cli");
    CHECK(calls, 0);
    __asm__ volatile("sei\n nop\n cli");
    CHECK(calls, 1);

    // Four cycles to enter, three for the vector's JMP and four for RETI.
    TCCR1B = 1;
    uint8_t cycles[2];
    for (uint8_t enabled = 0; enabled < 2; enabled++) {
        TIMSK0 = enabled << OCIE0A;
        __asm__ volatile("lds __tmp_reg__, %1\n sei\n nop\n cli\n lds %0, %1\n sub %0, __tmp_reg__"
                         : "=r"(cycles[enabled])
                         : "i"(&TCNT1L));
    }
    CHECK(cycles[1] - cycles[0], 11);

    // These two last for as long as their cause does.
    calls = 0;
    EICRA = 0;
    PORTD = 0;
    EIMSK = _BV(INT0);
    sei();
    WAIT(10);
    CHECK(calls, 3);
    calls = 0;
    EECR = _BV(EERIE);
    WAIT(10);
    CHECK(calls, 2);
}

int main(void) {
    pins();
    flags();
    requests();
    report();
}
