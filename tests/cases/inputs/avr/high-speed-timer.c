// Timer 1 of the ATtiny85, which counts up to OCR1C.
#include "check.h"

int main(void) {
    OCR1C = 99;
    TCCR1 = _BV(CTC1) | 8;
    WAIT(128UL * 130);
    CHECK_RANGE(TCNT1, 30, 31);
    CHECK(TIFR & _BV(TOV1), 0);
    TCCR1 = _BV(PWM1A) | 8;
    WAIT(128UL * 100);
    CHECK(TIFR & _BV(TOV1), _BV(TOV1));
    report();
}
