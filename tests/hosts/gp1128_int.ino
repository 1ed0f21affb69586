// Counts a GP1128's INT pulses in an interrupt, asleep in between. Each pulse adds one to a byte of
// display RAM, by reading it back and writing it again.
#include <avr/sleep.h>

const uint8_t INT_PIN = 2, CS_PIN = A0, CD_PIN = A1, WR_PIN = A2, RD_PIN = A3;
const uint8_t FIRST_DATA_PIN = 4; // D0 to D7 are on pins 4 to 11

volatile uint8_t pulses;

void dataDirection(uint8_t mode) {
    for (uint8_t bit = 0; bit < 8; bit++)
        pinMode(FIRST_DATA_PIN + bit, mode);
}

void write(uint8_t isCommand, uint8_t byte) {
    digitalWrite(CD_PIN, isCommand);
    for (uint8_t bit = 0; bit < 8; bit++)
        digitalWrite(FIRST_DATA_PIN + bit, byte >> bit & 1);
    dataDirection(OUTPUT);
    digitalWrite(WR_PIN, LOW);
    digitalWrite(WR_PIN, HIGH);
}

uint8_t read() {
    uint8_t byte = 0;
    dataDirection(INPUT_PULLUP);
    digitalWrite(CD_PIN, LOW);
    digitalWrite(RD_PIN, LOW);
    for (uint8_t bit = 0; bit < 8; bit++)
        byte |= digitalRead(FIRST_DATA_PIN + bit) << bit;
    digitalWrite(RD_PIN, HIGH);
    return byte;
}

void send(uint8_t command, uint8_t parameter) {
    write(HIGH, command);
    write(LOW, parameter);
}

void goToStart() {
    send(0x0e, 0);
    send(0x0f, 0);
}

void setup() {
    for (uint8_t pin = CS_PIN; pin <= RD_PIN; pin++) {
        digitalWrite(pin, HIGH);
        pinMode(pin, OUTPUT);
    }
    digitalWrite(CS_PIN, LOW);
    send(0x14, 0x20);
    goToStart();
    send(0x08, 0xa0);
    pinMode(INT_PIN, INPUT_PULLUP);
    delay(10);
    EIFR = bit(INTF0);
    attachInterrupt(
        digitalPinToInterrupt(INT_PIN), [] { pulses++; }, RISING);
}

void loop() {
    sleep_mode();
    if (!pulses)
        return;
    pulses--;
    goToStart();
    write(HIGH, 0x09);
    read();
    uint8_t count = read();
    goToStart();
    send(0x08, count + 1);
}
