// Writes 漢 to an NJU6645 over hardware SPI in mode 0, least significant bit first with each byte
// mirrored to suit, and polls the busy flag through MISO.
#include <SPI.h>

const uint8_t CS_PIN = 10, RS_PIN = 9, RW_PIN = 8;

uint8_t mirrored(uint8_t byte) {
    return __builtin_avr_insert_bits(0x01234567, byte, 0);
}

uint8_t exchange(uint8_t rs, uint8_t rw, uint8_t first, int second = -1) {
    digitalWrite(RS_PIN, rs);
    digitalWrite(RW_PIN, rw);
    digitalWrite(CS_PIN, LOW);
    uint8_t answer = SPI.transfer(mirrored(first));
    if (second >= 0)
        answer = SPI.transfer(mirrored(second));
    digitalWrite(CS_PIN, HIGH);
    return mirrored(answer);
}

// MOSI stays high, so this ends only if the chip's answer gets through.
void waitUntilReady() {
    while (exchange(LOW, HIGH, 0xff, 0xff) & 0x80)
        continue;
}

void setup() {
    SPI.begin();
    SPI.beginTransaction(SPISettings(4000000, LSBFIRST, SPI_MODE0));
    pinMode(RS_PIN, OUTPUT);
    pinMode(RW_PIN, OUTPUT);
    delay(25);
    waitUntilReady();
    exchange(LOW, LOW, 0x01);
    waitUntilReady();
    exchange(HIGH, LOW, 0x1a, 0x41);
    waitUntilReady();
    exchange(LOW, LOW, 0x21);
}

void loop() {
}
