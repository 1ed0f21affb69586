// SLEEP, and which clocks it stops. The scenario lowers PD2 after 50 ms.
#include <avr/sleep.h>
#include <avr/wdt.h>

#include "check.h"

EMPTY_INTERRUPT(ADC_vect);
EMPTY_INTERRUPT(TIMER0_OVF_vect);
EMPTY_INTERRUPT(TIMER2_OVF_vect);
EMPTY_INTERRUPT(PCINT2_vect);

static volatile uint8_t barks;
ISR(WDT_vect) {
    barks++;
}

// How many cycles Timer 1 counted meanwhile.
static uint16_t nap(uint8_t mode) {
    set_sleep_mode(mode);
    TCNT1 = 0;
    sleep_mode();
    return TCNT1;
}

int main(void) {
    TCCR1B = 1;
    sleep_cpu(); // without SE, and with nothing to wake it
    sei();

    // The first conversion takes 25 of the ADC's clocks, and later ones 13.
    ADMUX = _BV(REFS0) | 14;
    ADCSRA = _BV(ADEN) | _BV(ADIE) | 6;
    CHECK_RANGE(nap(SLEEP_MODE_IDLE), 25 * 64, 26 * 64);
    CHECK_RANGE(nap(SLEEP_MODE_IDLE), 13 * 64, 14 * 64);
    ADMUX = _BV(REFS0) | 15;
    CHECK(ADC, 1024 * 1100UL / 5000);

    // From here on Timer 0 would wake the core every 256 cycles, if it ran.
    TIMSK0 = _BV(TOIE0);
    TCCR0B = 1;
    CHECK_RANGE(nap(SLEEP_MODE_ADC), 1, 60);
    CHECK(ADC, 0);
    ADCSRA = 0;

    // Power-save leaves Timer 2 its clock, whether that is the core's or a crystal.
    TCCR2B = 2;
    TIMSK2 = _BV(TOIE2);
    CHECK_RANGE(nap(SLEEP_MODE_PWR_SAVE), 1, 60);
    CHECK_RANGE(TCNT2, 1, 10);
    ASSR = _BV(AS2);
    TCCR2B = 1;
    CHECK_RANGE(nap(SLEEP_MODE_PWR_SAVE), 1, 60);
    CHECK(TCNT2, 0);

    WDTCSR = _BV(WDIE);
    nap(SLEEP_MODE_PWR_DOWN);
    nap(SLEEP_MODE_PWR_DOWN);
    CHECK(barks, 2);
    WDTCSR = 0;

    PORTD = PCMSK2 = _BV(PD2);
    PCIFR = PCICR = _BV(PCIE2);
    nap(SLEEP_MODE_PWR_DOWN);
    CHECK(PIND & _BV(PD2), 0);
    report();
}
