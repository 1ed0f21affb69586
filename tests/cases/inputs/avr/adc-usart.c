// The ATmega2560's ADC, with 2.5 V on input 0 and 5 V on input 9, and its USART.
#include "check.h"

static void adc(void) {
    ADMUX = _BV(REFS0);
    ADCSRA = _BV(ADEN) | _BV(ADSC) | 4;
    WAIT(40);
    ADMUX = _BV(REFS0) | 1; // too late for this conversion
    ADCSRB = _BV(MUX5);
    loop_until_bit_is_clear(ADCSRA, ADSC);
    CHECK(ADC, 512);

    ADCSRB = _BV(MUX5) | 4; // at each overflow of Timer 0
    ADCSRA = _BV(ADEN) | _BV(ADATE) | 4;
    TCCR0B = 2;
    WAIT(2000);
    CHECK(ADC, 512);
    WAIT(300);
    CHECK(ADC, 1023);

    ADMUX = _BV(REFS0) | _BV(ADLAR);
    ADCSRB = 0; // running free
    ADCSRA = _BV(ADEN) | _BV(ADATE) | _BV(ADSC) | 4;
    WAIT(1000);
    CHECK(ADCH, 128);
    CHECK(ADCSRA & _BV(ADSC), _BV(ADSC));
}

static void usart(void) {
    CHECK(UCSR1B, 0);
    UCSR1B = 0;
    CHECK(UCSR1A, _BV(UDRE1));

    // Twelve bits of 8 * 10 cycles, and room for one more byte.
    UBRR1 = 9;
    UCSR1A = _BV(U2X1);
    UCSR1C |= _BV(UPM11) | _BV(USBS1);
    UCSR1B = _BV(TXEN1);
    UDR1 = 'A';
    uint8_t after_one = UCSR1A;
    UDR1 = 'B';
    WAIT(940);
    uint8_t early = UCSR1A;
    WAIT(20);
    uint8_t late = UCSR1A;
    CHECK(after_one & ~early & late & ~_BV(U2X1), _BV(UDRE1));
    CHECK(late & _BV(TXC1), 0);
    WAIT(960);
    CHECK(UCSR1A & _BV(TXC1), _BV(TXC1));
}

int main(void) {
    adc();
    usart();
    report();
}
