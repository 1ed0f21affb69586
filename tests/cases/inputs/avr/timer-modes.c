// The ATmega328P's Timer 1 in its other modes, and the timers' other clocks.
#include "check.h"

#define TICKS(count) WAIT((count)*64UL)

enum { BY_64 = 3 };

static volatile uint8_t overflows;
ISR(TIMER1_OVF_vect) {
    overflows++;
}

static void begin(uint8_t mode, uint16_t compare_a, uint16_t compare_b, uint8_t outputs) {
    TCCR1B = TCCR1A = 0;
    TCNT1 = 0;
    OCR1A = compare_a;
    OCR1B = compare_b;
    TCCR1A = outputs | (mode & 3);
    TCCR1B = mode >> 2 << WGM12;
    ICR1 = 50;
    TIFR1 = 0xff;
    TCCR1B |= BY_64;
}

static uint8_t overflows_in_4200_ticks(uint8_t mode) {
    begin(mode, 100, 0, 0);
    overflows = 0;
    TIMSK1 = _BV(TOIE1);
    TICKS(4200);
    TIMSK1 = 0;
    return overflows;
}

static void periods(void) {
    // 2 * TOP on two slopes, and TOP + 1 on one. OCR1A is 100 and ICR1 is 50. The handler's own
    // cycles make the wait some 25 ticks longer.
    static const uint8_t wanted[] = {0, 8, 4, 2, 0, 16, 8, 4, 42, 21, 42, 21, 0, 0, 83, 41};
    for (uint8_t mode = 0; mode < sizeof wanted; mode++)
        if (mode != 13)
            CHECK(mode << 8 | overflows_in_4200_ticks(mode), mode << 8 | wanted[mode]);
}

// Of OC1B, in ticks, over one period of 200.
static uint8_t high_time(void) {
    uint8_t high = 0;
    for (uint8_t tick = 0; tick < 200; tick++) {
        for (uint8_t count = TCNT1L; count == TCNT1L;) {
        }
        high += PINB >> PB2 & 1;
    }
    return high;
}

static void outputs(void) {
    static const uint8_t compares[] = {0, 1, 30, 100};
    DDRB = _BV(PB1) | _BV(PB2);
    for (uint8_t index = 0; index < sizeof compares; index++) {
        begin(11, 100, compares[index], _BV(COM1B1));
        TICKS(200);
        CHECK(high_time(), 2 * compares[index]);
        begin(9, 100, compares[index], _BV(COM1B1) | _BV(COM1B0));
        TICKS(200);
        CHECK(high_time(), 200 - 2 * compares[index]);
        begin(15, 199, compares[index], _BV(COM1B1));
        TICKS(200);
        CHECK(high_time(), compares[index] + 1);
    }
    begin(4, 99, 10, _BV(COM1B0));
    CHECK(high_time(), 100);
    CHECK(PORTB, 0);

    TCCR1B = 0;
    uint8_t before = PINB;
    TCCR1C = _BV(FOC1B);
    CHECK(PINB ^ before, _BV(PB2));
    CHECK(TCCR1C, 0);
}

// Phase-correct PWM takes a new compare value at TOP, and its other form at BOTTOM.
static void buffering(void) {
    for (uint8_t mode = 9; mode <= 11; mode += 2) {
        begin(mode, 100, 20, 0);
        TICKS(30);
        OCR1B = 60;
        TIFR1 = 0xff;
        TICKS(60);
        CHECK(TIFR1 & _BV(OCF1B), 0);
        TICKS(60); // down to 50
        CHECK(TIFR1 & _BV(OCF1B), mode == 11 ? _BV(OCF1B) : 0);
    }
}

static void counts(void) {
    begin(12, 0, 0, 0);
    TICKS(60);
    CHECK(TIFR1 & (_BV(ICF1) | _BV(TOV1)), _BV(ICF1));
    CHECK_RANGE(TCNT1, 9, 10);

    // A count that is past TOP runs on to the end.
    begin(4, 100, 0, 0);
    TCNT1 = 0xfff0;
    TICKS(20);
    TCCR1B = 0;
    TICKS(20);
    CHECK_RANGE(TCNT1, 4, 5);
    CHECK(TIFR1 & _BV(TOV1), _BV(TOV1));

    // A fixed TOP masks what is written to a compare register: here to nine bits.
    TCCR1A = _BV(WGM11);
    OCR1A = 0x1334;
    TCCR1A = 0;
    CHECK(OCR1A, 0x134);

    TCNT1 = 0x1234;
    DDRB = _BV(PB0);
    TCCR1B = _BV(ICES1);
    PORTB = _BV(PB0);
    CHECK(ICR1, 0x1234);
    PORTB = 0;
}

static void clocks(void) {
    DDRD = _BV(PD4);
    TCCR0B = 6;
    for (uint8_t edge = 0; edge < 7; edge++)
        PIND = _BV(PD4);
    CHECK(TCNT0, 3);

    ASSR = _BV(AS2);
    TCCR2B = 1;
    _delay_ms(5); // 163.84 periods of the crystal
    CHECK_RANGE(TCNT2, 163, 164);

    TCNT0 = 0;
    GTCCR = _BV(TSM) | _BV(PSRSYNC);
    TCCR0B = 5;
    WAIT(3000);
    GTCCR = 0;
    WAIT(1015);
    uint8_t early = TCNT0;
    WAIT(15);
    CHECK(early << 8 | TCNT0, 1);
}

int main(void) {
    sei();
    periods();
    outputs();
    buffering();
    counts();
    clocks();
    TCCR1A = 0;
    report();
}
