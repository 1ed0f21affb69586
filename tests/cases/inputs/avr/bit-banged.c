// An I2C master on open-drain pins, SCL on PB2 and SDA on PB0. It shows the fate of a write to a
// wrong address, and the port while the top of the status is on it.
#include "backpack.h"

enum { SCL = _BV(2), SDA = _BV(0) };

static void set(uint8_t line, uint8_t high) {
    DDRB = high ? DDRB & ~line : DDRB | line;
    _delay_us(4);
}

static uint8_t clock_bit(uint8_t bit) {
    set(SDA, bit);
    set(SCL, 1);
    bit = PINB & SDA;
    set(SCL, 0);
    return bit;
}

// Gives the second byte as the bus had it, or EEh if the address was not acknowledged.
static uint8_t transfer(uint8_t address, uint8_t byte) {
    set(SDA, 0);
    set(SCL, 0);
    for (uint8_t mask = 0x80; mask; mask >>= 1)
        clock_bit(address & mask);
    uint8_t refused = clock_bit(1);
    for (uint8_t count = 0; count < 8; count++)
        byte = byte << 1 | clock_bit(byte & 0x80);
    clock_bit(1);
    set(SDA, 0);
    set(SCL, 1);
    set(SDA, 1);
    return refused ? 0xee : byte;
}

static void put_port(uint8_t port) {
    transfer(0x4e, port);
}

int main(void) {
    start_display();
    put_byte(0xc0, 0);
    put_port(0xfa);
    put_port(0xfe);
    uint8_t status = transfer(0x4f, 0xff);
    put_port(0xfa);
    put_nibble(0xf2);
    put_byte(0x80, 0);
    put_hex(transfer(0x7e, 0x00));
    put_hex(status);
    for (;;) {
    }
}
