// What is known not to be modelled, named as soon as a program depends on it.
#include "firmware/array.h"
#include "sim/command/avr/corrections/machine.h"
#include "sim/files/duration.h"
#include "sim/files/notes.h"

// A program depends on one of these when it sets one of its bits, or if it has none, reads it.
static const struct gap {
    const char *cores;
    avr_io_addr_t address;
    uint8_t bits;
    const char *what;
} gaps[] = {
    {TINY_2313 TINY_X4 TINY_X5, 0x2d, 0x3c, "the USI (USICR)"},
    {TINY_X5, 0x47, 0x04, "Timer 1's clock from the PLL (PCKE)"},
    {" atmega128 ", 0x5c, 0x80, "the clock's divider (XDIV)"},
    {" atmega128 ", 0x55, 0x80, "the external memory bus (SRE)"},
    {" atmega1281 " MEGA_100_PINS, 0x74, 0x80, "the external memory bus (SRE)"},
    {" atmega1281 " MEGA_100_PINS, 0x68, 0x02, "the pin-change interrupt of PCINT8 to 15 (PCIE1)"},
    {" at90usb162 ", 0x68, 0x02, "the pin-change interrupt of PCINT8 to 12 (PCIE1)"},
    {WITH_USB, 0xd8, 0x80, "a host on the USB (USBE)"},
    {" atmega32u4 ", 0x72, 0xff, "Timer 4 (TIMSK4)"},
    {" atmega32u4 ", 0xc0, 0xf0, "Timer 4 (TCCR4A)"},
    {" atmega32u4 ", 0xc2, 0xfc, "Timer 4 (TCCR4C)"},
    {" atmega32u4 ", 0x39, 0, "Timer 4 (TIFR4)"},
    {" atmega32u4 ", 0xbe, 0, "Timer 4 (TCNT4)"},
};

// These stand at one address on the classic and the tiny parts, and at another on the rest.
enum { EARLY_ACSR = 0x28, LATE_ACSR = 0x50, EARLY_OSCCAL = 0x51, LATE_OSCCAL = 0x66 };

void warn_unmodelled(struct machine *machine, const char *what) {
    unsigned index = 0;
    while (index < MAX_WARNINGS && machine->warned[index] && machine->warned[index] != what)
        index++;
    if (index == MAX_WARNINGS || machine->warned[index])
        return;
    machine->warned[index] = what;
    note_input(NOTE_UNMODELLED, machine->mcu->path, 0,
               "at %s the program uses %s, which is not modelled",
               format_time(clock_time_ns(machine, machine->avr->cycle)).text, what);
}

static bool applies(const struct machine *machine, const struct gap *gap) {
    return mcu_is_one_of(machine->mcu, gap->cores);
}

static void check_gaps(struct machine *machine, avr_io_addr_t address) {
    for (const struct gap *gap = gaps; gap < gaps + COUNT_OF(gaps); gap++)
        if (gap->address == address && applies(machine, gap) &&
            (!gap->bits || (machine->avr->data[address] & gap->bits)))
            warn_unmodelled(machine, gap->what);
}

static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *machine) {
    check_gaps(machine, address);
    return avr->data[address];
}

static void check_comparator(struct machine *machine, avr_io_addr_t address) {
    enum { ACIC = 0x04, ACIE = 0x08 };
    if (machine->avr->data[address] & (ACIC | ACIE))
        warn_unmodelled(machine, "the analogue comparator (ACSR)");
}

// A program that polls the comparator reads ACSR often, and one that switches it off only once.
static uint8_t on_comparator_read(avr_t *avr, avr_io_addr_t address, void *user) {
    enum { MOST_IDLE_READS = 16, ACD = 0x80 };
    struct machine *machine = user;
    if (!(avr->data[address] & ACD) && ++machine->comparator_reads > MOST_IDLE_READS)
        warn_unmodelled(machine, "the analogue comparator (ACO)");
    return avr->data[address];
}

static void check_calibration(struct machine *machine, avr_io_addr_t address) {
    (void)address;
    warn_unmodelled(machine, "the oscillator's calibration (OSCCAL)");
}

void warnings_install(struct machine *machine) {
    for (const struct gap *gap = gaps; gap < gaps + COUNT_OF(gaps); gap++) {
        if (applies(machine, gap) && gap->bits)
            after_write(machine, gap->address, check_gaps);
        else if (applies(machine, gap))
            replace_read(machine->avr, gap->address, on_read, machine);
    }
    bool early = machine->part->cores;
    after_write(machine, early ? EARLY_ACSR : LATE_ACSR, check_comparator);
    replace_read(machine->avr, early ? EARLY_ACSR : LATE_ACSR, on_comparator_read, machine);
    after_write(machine,
                !early                                       ? LATE_OSCCAL
                : mcu_is_one_of(machine->mcu, " atmega128 ") ? 0x6f
                                                             : EARLY_OSCCAL,
                check_calibration);
}
