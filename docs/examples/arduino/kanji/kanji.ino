// An Arduino Uno drives a uPD16681A over hardware SPI, and reads a character back to check it.
//
// SCK is pin 13. DATA goes to pin 12, and through a resistor to pin 11.
#include <SPI.h>

const uint8_t STB_PIN = 10;
const uint8_t RESET_PIN = 9;

enum Command : uint8_t {
    DISPLAY_ON = 0x0f,
    RESET = 0x23,
    CONTRAST = 0x28,
    DDRAM_ADDRESS = 0x48,
    PICTOGRAPH_ADDRESS = 0x49,
    WRITE_UP = 0xb0,
    READ_UP = 0xb4,
};

const uint8_t LINES = 4;
const uint8_t CELLS_IN_A_LINE = 18;
const uint8_t PICTOGRAPH_BYTES = 16;
const uint16_t HALF_WIDTH = 0x8000;

// The chip's codes for JIS X 0208 kana and symbols, and for the kanji of level 1.
constexpr uint16_t kana(uint16_t jis) {
    return (jis >> 5 & 3) << 10 | (jis >> 8 & 7) << 7 | (jis & 31);
}

constexpr uint16_t kanji(uint16_t jis) {
    return jis >> 14 << 11 | (jis >> 8 & 15) << 7 | (jis & 127);
}

// 漢字の表示
const uint16_t TITLE[] = {kanji(0x3441), kanji(0x3b7a), kana(0x244e), kanji(0x493d), kanji(0x3c28)};

// Whatever follows a command, until STB rises, is its parameter and then RAM data.
void command(Command byte) {
    digitalWrite(STB_PIN, HIGH);
    digitalWrite(STB_PIN, LOW);
    SPI.transfer(byte);
}

void goToLine(uint8_t line) {
    command(DDRAM_ADDRESS);
    SPI.transfer(line * CELLS_IN_A_LINE);
}

struct : Print {
    size_t write(uint8_t ascii) override {
        SPI.transfer16(HALF_WIDTH | ascii >> 5 << 7 | (ascii & 31));
        return 1;
    }
} lcd;

uint16_t readFirstCell() {
    goToLine(0);
    command(READ_UP);
    delay(2); // for comseg to carry out what is still queued; the real chip needs no pause
    uint16_t cell = SPI.transfer16(0);
    command(WRITE_UP);
    return cell;
}

void setup() {
    digitalWrite(STB_PIN, HIGH);
    SPI.begin();
    SPI.beginTransaction(SPISettings(1000000, MSBFIRST, SPI_MODE3));
    pinMode(RESET_PIN, OUTPUT);
    delay(30); // for the supply to settle, and for comseg to boot
    digitalWrite(RESET_PIN, HIGH);
    delay(1);

    command(RESET);
    command(CONTRAST);
    SPI.transfer(0x20);

    // RAM is undefined at power-on.
    command(PICTOGRAPH_ADDRESS);
    SPI.transfer(0);
    for (uint8_t byte = 0; byte < PICTOGRAPH_BYTES; byte++)
        SPI.transfer(0);
    goToLine(0);
    for (uint8_t cell = 0; cell < LINES * CELLS_IN_A_LINE; cell++)
        lcd.write(' ');

    goToLine(0);
    for (uint16_t code : TITLE)
        SPI.transfer16(code);
    uint16_t cell = readFirstCell();
    goToLine(1);
    lcd.print("Read back ");
    lcd.print(cell, HEX);
    command(DISPLAY_ON);
}

void loop() {
    goToLine(3);
    lcd.print("Up ");
    lcd.print(millis() / 100 / 10.0, 1);
    lcd.print(" s");
    delay(20);
}
