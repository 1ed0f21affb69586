// Shows each status of the TWI as a master, and on line 2 its flags and its timing.
#include <avr/interrupt.h>

#include "backpack.h"

static uint8_t act(uint8_t bits) {
    TWCR = _BV(TWINT) | _BV(TWEN) | bits;
    loop_until_bit_is_set(TWCR, TWINT);
    return TWSR & 0xf8;
}

static uint8_t send(uint8_t byte) {
    TWDR = byte;
    return act(0);
}

// The next START does not wait for it.
static void stop(void) {
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
}

static void put_port(uint8_t port) {
    act(_BV(TWSTA));
    send(0x4e);
    send(port);
    stop();
}

static volatile uint8_t calls;

// It is entered again for as long as TWINT and TWIE stay set.
ISR(TWI_vect) {
    if (++calls == 3)
        TWCR = _BV(TWEN);
}

// The whole cycles of SCL in a byte, if each takes `period` of the core's.
static uint8_t time_byte(uint8_t rate, uint8_t prescaler, uint16_t period) {
    TWBR = rate;
    TWSR = prescaler;
    TCNT1 = 0;
    send(0x08);
    return TCNT1 / period;
}

int main(void) {
    uint8_t seen[24], *next = seen;
    TWBR = 32;
    TCCR1B = _BV(CS10);
    *next++ = TWSR;
    *next++ = act(_BV(TWSTA));
    *next++ = send(0x7e);
    *next++ = send(0x00);
    *next++ = act(_BV(TWSTA));
    *next++ = send(0x7f);
    act(_BV(TWSTA));
    *next++ = send(0x4e);
    *next++ = send(0xa8);
    act(_BV(TWSTA));
    *next++ = send(0x4f);
    *next++ = act(_BV(TWEA));
    *next++ = act(0);
    *next++ = TWDR;
    uint8_t *line_2 = next;

    act(_BV(TWSTA));
    send(0x4e);
    *next++ = time_byte(200, 0, 416);
    *next++ = time_byte(10, 2, 336);
    time_byte(32, 0, 80);
    TWCR = _BV(TWEN) | _BV(TWIE);
    sei();
    _delay_us(100);
    *next++ = calls;
    stop();
    TWDR = 0; // too late
    *next++ = TWCR;
    loop_until_bit_is_clear(TWCR, TWSTO);
    *next++ = TWSR;

    start_display();
    for (uint8_t *at = seen; at < next; at++) {
        if (at == line_2)
            put_byte(0xc0, 0);
        put_hex(*at);
    }
    for (;;) {
    }
}
