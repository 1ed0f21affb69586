// A display on six pins that every AVR has: D4-D7 on PB0-PB3, RS on PB4 and E on PB5.
#include <avr/io.h>
#include <stdlib.h>
#include <util/delay.h>

enum { RS = 1 << 4, E = 1 << 5 };

static inline void nibble(uint8_t bits) {
    PORTB = bits;
    _delay_us(1);
    PORTB = bits | E;
    _delay_us(1);
    PORTB = bits;
    _delay_us(60);
}

static inline void put(uint8_t rs, uint8_t byte) {
    nibble(rs | byte >> 4);
    nibble(rs | (byte & 15));
}

static inline void clear(void) {
    put(0, 0x01);
    _delay_ms(2);
}

// Works whatever the pins did before, but does not wait for the display's power-on reset.
static inline void start(void) {
    DDRB = 0x3f;
    for (uint8_t step = 0; step < 4; step++) {
        nibble(step < 3 ? 3 : 2);
        _delay_ms(5);
    }
    put(0, 0x28);
    put(0, 0x0c);
    clear();
}

static inline void say(const char *text) {
    while (*text)
        put(RS, *text++);
}

static inline void say_number(uint16_t number) {
    char digits[6];
    say(utoa(number, digits, 10));
}
