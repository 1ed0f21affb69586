// A button on PD2 counts, and a line on the UART is shown and answered. "v" shows ADC 1, "b" makes
// the cursor blink, and "f" starts a counter that never lets the bus rest.
#include <avr/eeprom.h>

#include "lcd.h"

static uint8_t EEMEM greeting[] = "Ready";

static void send(const char *text) {
    for (; *text; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *text;
    }
}

static void obey(const char *line) {
    clear();
    say(line);
    put(0, 0xc0);
    if (line[0] == 'v') {
        ADMUX = _BV(REFS0) | 1;
        ADCSRA = _BV(ADEN) | _BV(ADSC) | 6;
        loop_until_bit_is_clear(ADCSRA, ADSC);
        say_number(ADC);
    }
    if (line[0] == 'b')
        put(0, 0x0d);
    for (uint16_t count = 0; line[0] == 'f'; count++) {
        put(0, 0xc0);
        say_number(count);
        _delay_ms(7);
    }
    send("ok\r\n");
}

int main(void) {
    char line[100];
    uint8_t length = 0, presses = 0;
    PORTD = _BV(PD2);
    UBRR0 = 51;
    UCSR0B = _BV(RXEN0) | _BV(TXEN0);
    start();
    for (uint8_t index = 0; index < sizeof greeting - 1; index++)
        put(RS, eeprom_read_byte(&greeting[index]));
    send("boot\r\n");
    for (;;) {
        if (bit_is_clear(PIND, PD2)) {
            clear();
            say("Item ");
            say_number(++presses);
            loop_until_bit_is_set(PIND, PD2);
        }
        if (bit_is_clear(UCSR0A, RXC0))
            continue;
        line[length] = UDR0;
        if (line[length++] == '\n') {
            line[length - 2] = '\0';
            length = 0;
            obey(line);
        }
    }
}
