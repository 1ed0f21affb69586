// The state of an APU0066 or HD44780, and where its RAMs lie in display RAM.
#ifndef FIRMWARE_CHIPS_APU0066_STATE_H
#define FIRMWARE_CHIPS_APU0066_STATE_H

#include <stdbool.h>
#include <stdint.h>

// DDRAM is 80 words in a row: with two lines, address 40h is the 41st.
#define APU0066_DDRAM 0x00U
#define APU0066_DDRAM_WORDS 80U
#define APU0066_CGRAM 0x80U
#define APU0066_CGRAM_WORDS 64U

// Its own bits in the settings' straps.
enum {
    APU0066_SLOW_DRIVERS = 1 << 1, // the panel port keeps the timing for extension drivers
    APU0066_ROM_A02 = 1 << 2,      // the HD44780's European characters
};

// The registers that decide the picture.
struct apu0066_view {
    bool on, cursor, blink;
    bool two_lines, tall;
    uint8_t shift;     // characters to the left, modulo 80
    uint8_t cursor_at; // DDRAM word
    uint16_t rom;      // the strip for code 0
};

struct apu0066 {
    struct apu0066_view view, painting;
    bool decrement, shift_on_write;
    uint8_t counter; // the data port's, as last seen
    uint16_t instruction_us, data_us, clear_us;
    uint32_t line_cycles; // of a row of 40 characters
};

struct firmware;

void apu0066_test_screen(struct firmware *fw);

#endif
