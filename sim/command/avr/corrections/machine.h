// The state that the corrections keep beside libsimavr's, and what they ask of each other.
#ifndef SIM_COMMAND_AVR_CORRECTIONS_MACHINE_H
#define SIM_COMMAND_AVR_CORRECTIONS_MACHINE_H

#include <avr_adc.h>
#include <avr_eeprom.h>
#include <avr_extint.h>
#include <avr_timer.h>
#include <avr_uart.h>
#include <avr_watchdog.h>

#include "sim/command/avr/corrections/corrections.h"
#include "sim/command/avr/corrections/counter.h"

enum { MAX_TIMERS = 6, MAX_USARTS = 4, MAX_HOOKS = 128, MAX_WARNINGS = 32 };

// Families, for mcu_is_one_of().
#define TINY_2313 " attiny2313 attiny2313a attiny4313 "
#define TINY_X4 " attiny24 attiny44 attiny84 "
#define TINY_X5 " attiny25 attiny45 attiny85 "
#define MEGA_64_PINS " atmega1281 atmega128rfa1 atmega128rfr2 "
#define MEGA_100_PINS " atmega1280 atmega2560 "
#define WITH_USB " atmega32u4 at90usb162 "

// What libsimavr's description of a part lacks. Addresses are in data space, and 0 is none.
struct part {
    const char *cores;
    avr_regbit_t sleep_enable, sleep_mode[3];
    avr_regbit_t pull_up_disable;
    avr_regbit_t force_1a; // FOC1A, unless it is in the register after TCCR1B
    avr_io_addr_t clkpr;
    avr_io_addr_t prescaler_reset; // GTCCR or SFIOR
    bool has_tsm;                  // in that register
    // The ATmega8, 16, 32 and 128: PINx is read-only, SBI and CBI write a whole register back, and
    // a reset stops the watchdog.
    bool classic;
};

// The values of the SM bits. The others are power-save and its form of standby.
enum sleep_mode { IDLE = 0, ADC_NOISE_REDUCTION = 1, POWER_DOWN = 2, STANDBY = 6 };

struct hook {
    struct machine *machine;
    avr_io_write_t inner; // the handler that was there, or NULL
    void *inner_user;
    void (*after)(struct machine *machine, avr_io_addr_t address);
};

struct clock {
    uint64_t hz;    // of the oscillator
    unsigned shift; // the core's is that, shifted right
    uint64_t since_cycle, since_ns;
    uint64_t end_ns;
    bool has_divided;
};

struct port {
    uint8_t levels;
    uint8_t known;                // the pins that something drives
    uint8_t interrupting, timing; // the INTn pins; the Tn and ICPn pins
    uint8_t taken, taken_levels;  // by compare outputs
};

struct timer {
    struct machine *machine;
    avr_timer_t *unit;
    struct counter counter;
    bool is_reserved; // its waveform mode
    enum { STOPPED, FROM_PRESCALER, FROM_FALLS, FROM_RISES } source;
    bool on_crystal;       // the prescaler counts a watch crystal, and not the core's clock
    unsigned shift;        // of the prescaler
    uint64_t origin, seen; // that clock's cycles when it was reset, and at the last look
    uint8_t high_byte;     // the datasheet's TEMP
    bool clock_level, capture_level;
    enum pin_drive outputs[MAX_COMPARES]; // as the ports were last told
};

struct adc {
    avr_adc_t *unit; // NULL if there is none
    uint16_t millivolts[MAX_ADC_CHANNELS];
    uint16_t sample, result;
    bool converting, warm;
    bool locked; // between a read of ADCL and one of ADCH
};

struct usart {
    struct machine *machine;
    avr_uart_t *unit;
    uint8_t format, rate_high; // UCSRC and UBRRH, which may share an address
    unsigned sending;          // bytes in the shift register and its buffer
    bool receiving;
    uint8_t received[2];
    unsigned received_count;
};

struct machine {
    avr_io_t io; // for its reset
    struct mcu *mcu;
    avr_t *avr;
    const struct part *part;
    avr_extint_t *extint;
    avr_eeprom_t *eeprom;
    avr_watchdog_t *watchdog;

    struct hook hooks[MAX_HOOKS];
    unsigned hook_count;
    uint8_t flags[MAX_IOs]; // in each I/O register, the bits that writing a one clears

    struct clock clock;
    bool asleep;
    enum sleep_mode sleep_mode; // IDLE while awake

    struct port ports[MCU_PORTS];
    struct timer timers[MAX_TIMERS];
    unsigned timer_count;
    avr_timer_t added_timers[2];
    struct adc adc;
    struct usart usarts[MAX_USARTS];
    unsigned usart_count;
    struct usart *terminal; // the first that the program switched on

    const char *warned[MAX_WARNINGS];
    unsigned comparator_reads;
};

// ---- hooks.c

// These replace libsimavr's handler, where avr_register_io_write() would add to it.
void replace_write(avr_t *avr, avr_io_addr_t address, avr_io_write_t handler, void *user);
void replace_read(avr_t *avr, avr_io_addr_t address, avr_io_read_t handler, void *user);

// Puts `handler` in front of the present one. Its user is a struct hook, for pass_write().
struct hook *wrap_write(struct machine *machine, avr_io_addr_t address, avr_io_write_t handler);
void pass_write(const struct hook *hook, avr_io_addr_t address, uint8_t byte);

// Calls `after` once each write has been carried out. Passes over address 0, and a repeat.
void after_write(struct machine *machine, avr_io_addr_t address,
                 void (*after)(struct machine *machine, avr_io_addr_t address));

// The bits to which the present instruction really writes a one.
uint8_t ones_written(const struct machine *machine, uint8_t byte);

// The next of libsimavr's units of this kind, from NULL on.
void *next_unit(const avr_t *avr, const char *kind, const void *after);

// ---- Each part of the machine. A reset follows libsimavr's own.

void parts_install(struct machine *machine);

void warnings_install(struct machine *machine);
// Warns once, that `what` is not modelled.
void warn_unmodelled(struct machine *machine, const char *what);

void clock_install(struct machine *machine, uint64_t hz);
void clock_reset(struct machine *machine);
avr_cycle_count_t clock_cycle_at(const struct machine *machine, uint64_t ns);

void interrupts_install(struct machine *machine);
void interrupts_reset(struct machine *machine);
// Brings the requests into line with the flags, after anything but a flag's setting.
void interrupts_review(struct machine *machine);
// Jumps to the handler of the first request, if there is still one.
bool interrupts_enter(struct machine *machine);

void watchdog_install(struct machine *machine);
void watchdog_reset(struct machine *machine);
// The clock's shift is about to change.
void watchdog_rescale(struct machine *machine, unsigned from, unsigned to);

void eeprom_install(struct machine *machine);

void ports_install(struct machine *machine);
void ports_reset(struct machine *machine);
// `pin` is a bit of a port's register, as libsimavr names pins. It may be none.
bool ports_level(const struct machine *machine, avr_regbit_t pin);
void ports_take(struct machine *machine, avr_regbit_t pin, bool taken, bool level);

void timers_install(struct machine *machine);
void timers_reset(struct machine *machine);
// Call it when a clock has started, stopped or changed.
void timers_update(struct machine *machine);
void timers_see_pins(struct machine *machine);

void adc_install(struct machine *machine);
void adc_reset(struct machine *machine);
// Starts a conversion, if the ADC is on and idle.
void adc_start(struct machine *machine);
// A timer's flag is about to be set.
void adc_see_flag(struct machine *machine, const avr_timer_t *timer, const avr_int_vector_t *flag);

void usarts_install(struct machine *machine);
void usarts_reset(struct machine *machine);

#endif
