// What the ST7920's own tests share. Places are on the 256 x 32 matrix.
#ifndef TESTS_CHIPS_ST7920_FACTS_H
#define TESTS_CHIPS_ST7920_FACTS_H

#include "tests/support/driver.h"

enum st7920_set { BASIC = 0x00, EXTENDED = 0x04, GRAPHICS = 0x06 };

// Function set, with the DL that suits the case's bus.
void st7920_function(enum st7920_set set);

// Starts the case's device with the display on.
void st7920_start(void);

// Each of the user characters 0000h and 0002h gets 16 words of noise.
void st7920_define_characters(void);
void st7920_want_character(int x, int y, unsigned index);

#endif
