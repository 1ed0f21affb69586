// A display on the usual backpack, for a program that has its own put_port().
#include <avr/io.h>
#include <util/delay.h>

static void put_port(uint8_t port);

static void put_nibble(uint8_t bits) {
    put_port(bits | 0x08);
    put_port(bits | 0x0c);
    put_port(bits | 0x08);
}

static void put_byte(uint8_t byte, uint8_t rs) {
    put_nibble((byte & 0xf0) | rs);
    put_nibble(byte << 4 | rs);
}

static void put_hex(uint8_t byte) {
    put_byte("0123456789ABCDEF"[byte >> 4], 1);
    put_byte("0123456789ABCDEF"[byte & 15], 1);
    put_byte(' ', 1);
}

static void start_display(void) {
    put_nibble(0x30);
    _delay_ms(4.1);
    put_nibble(0x30);
    put_nibble(0x30);
    put_nibble(0x20);
    put_byte(0x28, 0);
    put_byte(0x0c, 0);
    put_byte(0x01, 0);
    _delay_ms(2);
}
