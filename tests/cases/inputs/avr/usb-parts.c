// Uses what is not modelled on the parts with USB.
#include <avr/io.h>

int main(void) {
#ifdef TCCR4C
    TCCR4C = _BV(COM4D1); // as analogWrite() does for a Leonardo's pin 6
#else
    PCICR = _BV(PCIE1);
#endif
}
