// A program checks the AVR against its datasheet, and then shows "ok", or the line and the value of
// its first failure. Time is measured by the cycles of delay loops, which no timer is part of.
#include <avr/interrupt.h>

#include "lcd.h"

#define WAIT(cycles) __builtin_avr_delay_cycles(cycles)
#define CHECK_RANGE(value, low, high) check(__LINE__, value, low, high)
#define CHECK(value, wanted) CHECK_RANGE(value, wanted, wanted)

static uint16_t failed_line, failed_value;

static void check(uint16_t line, uint16_t value, uint16_t low, uint16_t high) {
    if (failed_line || (value >= low && value <= high))
        return;
    failed_line = line;
    failed_value = value;
}

static inline void report(void) {
    cli();
    start();
    if (!failed_line) {
        say("ok ");
        return;
    }
    say_number(failed_line);
    say(": ");
    say_number(failed_value);
}
