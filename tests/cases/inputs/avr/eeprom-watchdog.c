// The ATmega644's EEPROM, its watchdog, and its INT2.
#include <avr/eeprom.h>
#include <avr/wdt.h>

#include "check.h"

static uint8_t EEMEM cell = 0x3c;

// Returns the microseconds that it took.
static uint16_t program(uint8_t mode, uint8_t byte) {
    EEAR = (uint16_t)&cell;
    EEDR = byte;
    EECR = mode;
    TCNT1 = 0;
    EECR |= _BV(EEMPE);
    EECR |= _BV(EEPE);
    loop_until_bit_is_clear(EECR, EEPE);
    return TCNT1;
}

int main(void) {
    TCCR1B = 2;
    CHECK_RANGE(program(_BV(EEPM1), 0x0f), 1800, 1805);
    CHECK(eeprom_read_byte(&cell), 0x0c);
    CHECK_RANGE(program(_BV(EEPM0), 0x0f), 1800, 1805);
    CHECK(eeprom_read_byte(&cell), 0xff);
    CHECK_RANGE(program(0, 0x55), 3400, 3405);
    CHECK(eeprom_read_byte(&cell), 0x55);

    EICRA = _BV(ISC20);
    PORTB = _BV(PB2);
    CHECK(EIFR, _BV(INTF2));

    // The shorter period would end before the screen is written.
    CHECK(MCUSR & _BV(WDRF), 0);
    wdt_enable(WDTO_15MS);
    wdt_enable(WDTO_2S);
    report();
}
