// CLKPR, against the watch crystal and the watchdog, which it does not divide.
#include <avr/power.h>

#include "check.h"

// 8000 cycles are 32.768 of the crystal's at the full rate.
static uint8_t crystal_ticks(void) {
    TCNT2 = 0;
    WAIT(8000);
    return TCNT2;
}

int main(void) {
    ASSR = _BV(AS2);
    TCCR2B = 1;
    CLKPR = 2;
    CLKPR = _BV(CLKPCE);
    WAIT(5);
    CLKPR = 2;
    CHECK(CLKPR, 0);
    CHECK_RANGE(crystal_ticks(), 32, 33);

    WDTCSR = _BV(WDIE); // 16 ms
    clock_prescale_set(clock_div_4);
    CHECK(CLKPR, 2);
    CHECK_RANGE(crystal_ticks(), 131, 132);
    WAIT(2 * 11000);
    CHECK(WDTCSR & _BV(WDIF), 0);
    WAIT(2 * 2000);
    CHECK(WDTCSR & _BV(WDIF), _BV(WDIF));
    WDTCSR = _BV(WDIF);

    clock_prescale_set(clock_div_1);
    CHECK_RANGE(crystal_ticks(), 32, 33);
    report();
}
