// What a timer does at each tick of its clock, in every waveform mode. It knows no registers.
#ifndef SIM_COMMAND_AVR_CORRECTIONS_COUNTER_H
#define SIM_COMMAND_AVR_CORRECTIONS_COUNTER_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_COMPARES = 3 };

// Compare A's is 1, B's 2 and C's 4.
enum counter_flag { FLAG_OVERFLOW = 1 << MAX_COMPARES, FLAG_CAPTURE = 2 << MAX_COMPARES };

struct waveform {
    enum { NO_PWM, FAST_PWM, PHASE_CORRECT, PHASE_AND_FREQUENCY_CORRECT } kind;
    enum { TOP_FIXED, TOP_OCRA, TOP_OCRC, TOP_ICR } top;
    uint16_t fixed_top;
};

// The values of the COM bits.
enum compare_action { DISCONNECTED, TOGGLE, CLEAR, SET };

struct compare {
    uint16_t written; // OCRnx, which the PWM modes buffer
    uint16_t value;   // what the count is compared with
    enum compare_action action;
    bool level; // OCnx
};

struct counter {
    struct waveform waveform;
    uint16_t max, count;
    uint16_t capture; // ICRn
    bool down;
    bool blocked; // TCNTn was written, so the next tick finds no match
    struct compare compares[MAX_COMPARES];
    unsigned compare_count;
};

// Call it after changing `waveform` or a `written`.
void counter_settle(struct counter *counter);

// Whether the compare output overrides its pin's PORT bit.
bool counter_drives(const struct counter *counter, unsigned index);

// The FOC strobe.
void counter_force(struct counter *counter, unsigned index);

// How many ticks from now do nothing but count.
unsigned counter_quiet_ticks(const struct counter *counter);

// Returns the flags that those ticks set.
unsigned counter_advance(struct counter *counter, uint64_t ticks);

#endif
