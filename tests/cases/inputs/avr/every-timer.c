// Runs each compare unit of each timer in 8-bit phase-correct PWM, with a tick of 64 cycles. After
// "ok" come the pins on which their outputs appeared.
#include <avr/power.h>

#include "check.h"

#define TICKS(count) WAIT((count)*64UL)

#ifdef PINA
#define FIRST_PORT 'A'
#else
#define FIRST_PORT 'B'
#endif

static volatile uint8_t *const ports[] = {
#ifdef PINA
    &PINA,
#endif
    &PINB,
#ifdef PINC
    &PINC,
#elif defined PIND
    NULL,
#endif
#ifdef PIND
    &PIND,
#endif
#ifdef PING
    &PINE, NULL, &PING,
#endif
#ifdef PINL
    &PINH, NULL, NULL,  NULL, &PINL,
#endif
};

static char found[40], *next = found;

static uint8_t find_high_pins(uint8_t keep) {
    uint8_t count = 0;
    for (uint8_t port = 0; port < sizeof ports / sizeof *ports; port++)
        for (uint8_t bit = 0, levels = ports[port] ? *ports[port] : 0; levels;
             bit++, levels >>= 1) {
            count += levels & 1;
            if ((levels & 1) && keep) {
                *next++ = FIRST_PORT + port;
                *next++ = '0' + bit;
            }
        }
    return count;
}

// `mode` is for the first control register, and `clock` for the second.
static void try(volatile uint8_t *first, uint8_t mode, volatile uint8_t *second, uint8_t clock,
                volatile uint8_t *count, volatile uint8_t *compare, volatile uint8_t *flags,
                uint8_t overflow, uint8_t match) {
    *count = 0;
    *compare = 100;
    *first = mode;
    *flags = 0xff;
    *second |= clock;
    TICKS(300); // up to 255, and 45 down
    uint8_t on_the_way_down = *count, early = *flags;
    *flags = match;
    *second &= ~clock;
    CHECK_RANGE(on_the_way_down, 209, 210);
    CHECK(early & (overflow | match), match);
    CHECK(find_high_pins(0), 0);

    *second |= clock;
    TICKS(205); // a period is 510 ticks
    early = *flags;
    TICKS(10);
    *second &= ~clock;
    CHECK(early & (overflow | match), match);
    CHECK(*flags & overflow, overflow);
    CHECK_RANGE(*count, 4, 7);
    find_high_pins(1);
    *first = 0;

#ifdef PRTIM0
    power_all_disable();
    *count = 0;
    *second |= clock;
    TICKS(3);
    *second &= ~clock;
    power_all_enable();
    CHECK(*count, 0);
#endif
}

#ifndef TIFR
#define FLAGS(n) TIFR##n
#else
#define FLAGS(n) TIFR
#endif

#define TRY(n, x, clock)                                                                           \
    try(&TCCR##n##A, _BV(WGM##n##0) | _BV(COM##n##x##1), &TCCR##n##B, clock,                       \
        (volatile uint8_t *)&TCNT##n, (volatile uint8_t *)&OCR##n##x, &FLAGS(n), _BV(TOV##n),      \
        _BV(OCF##n##x))
#define TRY_CLASSIC(n, clock)                                                                      \
    try(&TCCR##n, _BV(WGM##n##0) | _BV(COM##n##1), &TCCR##n, clock, &TCNT##n, &OCR##n, &TIFR,      \
        _BV(TOV##n), _BV(OCF##n))

int main(void) {
    for (uint8_t port = 0; port < sizeof ports / sizeof *ports; port++)
        if (ports[port])
            ports[port][1] = 0xff; // DDRx
#if defined TCCR0A
    TRY(0, A, 3), TRY(0, B, 3);
#elif defined OCR0
    TRY_CLASSIC(0, FLASHEND > 0xffff ? 4 : 3);
#endif
#ifdef TCCR1A
    TRY(1, A, 3), TRY(1, B, 3);
#endif
#if defined TCCR1A && defined OCR1C && !defined ETIFR
    TRY(1, C, 3);
#endif
#if defined TCCR2A
    TRY(2, A, 4), TRY(2, B, 4);
#elif defined TCCR2
    TRY_CLASSIC(2, FLASHEND > 0xffff ? 3 : 4);
#endif
#ifdef TIFR3
    TRY(3, A, 3), TRY(3, B, 3);
#endif
#ifdef TCNT5
    TRY(3, C, 3), TRY(4, A, 3), TRY(4, B, 3), TRY(4, C, 3), TRY(5, A, 3), TRY(5, B, 3),
        TRY(5, C, 3);
#endif
    report();
    say(found);
    say(".");
}
