// A character LCD driver under unit test. The driver is ordinary microcontroller code; the test
// replaces the two board functions beneath it, so that it drives comseg instead of a port.
//
//     cc driver_test.c $(pkg-config --cflags --libs comseg) -o driver_test && ./driver_test
#include <comseg.h>
#include <stdio.h>
#include <string.h>

// ---- The driver: four data lines, R/W tied low. Put your own here.

enum { PORT_DATA = 0x0f, PORT_RS = 0x10, PORT_E = 0x20 };

static void port_write(unsigned levels);
static void delay_us(unsigned us);

static void lcd_nibble(unsigned levels) {
    port_write(levels);
    port_write(levels | PORT_E);
    delay_us(1);
    port_write(levels);
    delay_us(1);
}

static void lcd_byte(unsigned rs, unsigned byte) {
    lcd_nibble(rs | byte >> 4);
    lcd_nibble(rs | (byte & PORT_DATA));
    delay_us(50);
}

static void lcd_init(void) {
    delay_us(15000);
    for (int i = 0; i < 4; i++) {
        lcd_nibble(i < 3 ? 0x3 : 0x2); // reaches 4-bit mode from any state
        delay_us(i ? 100 : 4100);
    }
    lcd_byte(0, 0x28); // two lines
    lcd_byte(0, 0x0c); // display on
    lcd_byte(0, 0x01); // clear
    delay_us(2000);    // leave this out, and see what the test says
}

static void lcd_print(unsigned line, const char *text) {
    lcd_byte(0, 0x80 | line << 6);
    while (*text)
        lcd_byte(PORT_RS, (unsigned char)*text++);
}

// ---- The board, on comseg

static comseg *lcd;

static void port_write(unsigned levels) {
    uint32_t pins = comseg_host_pins(lcd) & ~(0xf0 | COMSEG_PIN_RS | COMSEG_PIN_E);
    pins |= (levels & PORT_DATA) << 4;
    pins |= levels & PORT_RS ? COMSEG_PIN_RS : 0;
    pins |= levels & PORT_E ? COMSEG_PIN_E : 0;
    comseg_set_pins(lcd, pins);
    comseg_advance(lcd, 125); // two cycles of a 16 MHz processor
}

static void delay_us(unsigned us) {
    comseg_advance(lcd, us * UINT64_C(1000));
}

// ---- The test

int main(void) {
    // COMSEG_COLD starts at power-on, so that the driver's first delay is tested too.
    const comseg_config config = {.size = sizeof config,
                                  .chip = "apu0066",
                                  .settings = "bus=4bit panel=8x2",
                                  .flags = COMSEG_COLD};
    comseg_error error;
    lcd = comseg_create_from(&config, &error);
    if (!lcd) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    lcd_init();
    lcd_print(0, "Hello,");
    lcd_print(1, "driver");

    char screen[256];
    bool passed = comseg_settle(lcd) == COMSEG_OK;
    comseg_frame_text(lcd, screen, sizeof screen);
    passed &= strcmp(screen, "Hello,  \ndriver  \n") == 0;
    fputs(screen, stdout);

    comseg_violation violation;
    for (size_t i = 0; comseg_get_violation(lcd, i, &violation) == COMSEG_OK; i++) {
        printf("%s, at %.3f ms: %s\n", violation.rule, (double)violation.time_ns / 1e6,
               violation.message);
        passed = false;
    }
    comseg_destroy(lcd);
    puts(passed ? "passed" : "FAILED");
    return !passed;
}
