// The ATmega16 and 32, where they differ from later parts.
#include <avr/wdt.h>

#include "check.h"

static volatile uint8_t ticks;
ISR(TIMER0_COMP_vect) {
    ticks++;
}

int main(void) {
    static uint8_t starts __attribute__((section(".noinit")));
    if (!(MCUCSR & _BV(WDRF))) {
        starts = 0;
        wdt_enable(WDTO_15MS);
        for (;;) {
        }
    }
    CHECK(++starts, 1);
    CHECK(WDTCR & _BV(WDE), 0);
    WDTCR = _BV(WDE) | WDTO_2S; // which outlasts the run

    OCR0 = 124; // 8 MHz / 64 / 125 is 1 kHz
    TIMSK = _BV(OCIE0);
    TCCR0 = _BV(WGM01) | 3;
    sei();
    _delay_us(10300);
    CHECK(ticks, 10);
    CHECK(TIFR & _BV(TOV0), 0);

    TCCR2 = 3;
    WAIT(32 * 100);
    CHECK_RANGE(TCNT2, 100, 101);

    PINA = 0xff;
    CHECK(PORTA, 0);

    // The band gap is 1.22 V. SBI writes ADIF back, and so clears it.
    ADMUX = _BV(REFS0) | 30;
    ADCSRA = _BV(ADEN) | _BV(ADSC) | 6;
    loop_until_bit_is_set(ADCSRA, ADIF);
    CHECK(ADC, 1024 * 1220UL / 5000);
    __asm__("sbi %0, 0" ::"I"(_SFR_IO_ADDR(ADCSRA)));
    CHECK(ADCSRA & _BV(ADIF), 0);

    // Ten bits of 16 * 13 cycles.
    UCSRC = _BV(URSEL) | _BV(UCSZ1) | _BV(UCSZ0);
    UBRRL = 12;
    UCSRB = _BV(TXEN);
    cli();
    UDR = 'A';
    WAIT(2070);
    uint8_t early = UCSRA;
    WAIT(15);
    CHECK((UCSRA ^ early) & _BV(TXC), _BV(TXC));
    report();
}
