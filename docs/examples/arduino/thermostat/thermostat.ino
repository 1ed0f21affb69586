// A thermostat for an Arduino Uno, with a 16x2 HD44780 on the usual I2C backpack.
// A0 has an LM35 (10 mV a degree), and pin 2 a button to ground that raises the target. On the
// serial line, '+' does the same and '?' asks what the second line of the display says.
#include <Wire.h>

const uint8_t BUTTON = 2, SENSOR = A0;
const uint8_t ADDRESS = 0x27;
const uint8_t RS = 0x01, READ = 0x02, ENABLE = 0x04, LIGHT = 0x08; // the backpack's P0 to P3
const uint8_t LINE_1 = 0x80, LINE_2 = 0xc0, DEGREE = 0xdf;

// ---- The display

// RS and R/W must be steady before E rises, so a pulse takes three writes of the port.
void writeNibble(uint8_t port) {
    Wire.beginTransmission(ADDRESS);
    Wire.write(port | LIGHT);
    Wire.write(port | LIGHT | ENABLE);
    Wire.write(port | LIGHT);
    Wire.endTransmission();
}

void writeByte(uint8_t value, uint8_t rs) {
    writeNibble((value & 0xf0) | rs);
    writeNibble(value << 4 | rs);
}

// The data pins are written high, which lets the display pull them low.
uint8_t readNibble(uint8_t rs) {
    uint8_t port = 0xf0 | READ | LIGHT | rs;
    Wire.beginTransmission(ADDRESS);
    Wire.write(port);
    Wire.write(port | ENABLE);
    Wire.endTransmission(false);
    Wire.requestFrom(ADDRESS, (uint8_t)1);
    uint8_t nibble = Wire.read() >> 4;
    Wire.beginTransmission(ADDRESS);
    Wire.write(port);
    Wire.endTransmission();
    return nibble;
}

uint8_t readByte(uint8_t rs) {
    uint8_t high = readNibble(rs);
    return high << 4 | readNibble(rs);
}

void startDisplay() {
    Wire.begin();
    writeNibble(0x30);
    delay(5);
    writeNibble(0x30);
    writeNibble(0x30);
    writeNibble(0x20);
    writeByte(0x28, 0); // four bits, two lines
    writeByte(0x0c, 0); // display on
    writeByte(0x01, 0); // clear, which keeps the busy flag set for a while
    while (readByte(0) & 0x80) {
    }
}

void show(uint8_t line, const char *label, int degrees) {
    char text[17];
    snprintf(text, sizeof text, "%s %2d%cC ", label, degrees, DEGREE);
    writeByte(line, 0);
    for (const char *next = text; *next; next++)
        writeByte(*next, RS);
}

// ---- The thermostat

int target = 20, shown = -1;
bool wasPressed;

void setup() {
    pinMode(BUTTON, INPUT_PULLUP);
    Serial.begin(115200);
    startDisplay();
    show(LINE_2, "Set", target);
}

void loop() {
    int degrees = (analogRead(SENSOR) * 500L + 512) / 1024;
    if (degrees != shown)
        show(LINE_1, "Now", degrees);
    shown = degrees;

    bool pressed = digitalRead(BUTTON) == LOW;
    int key = Serial.read();
    if ((pressed && !wasPressed) || key == '+') {
        target++;
        show(LINE_2, "Set", target); // this takes long enough to outlast the button's bounce
    }
    wasPressed = pressed;

    if (key == '?') {
        writeByte(LINE_2, 0);
        for (uint8_t column = 0; column < 6; column++)
            Serial.write(readByte(RS));
        Serial.println();
    }
}
