// Runs AVR firmware (.elf or .hex) in libsimavr, wired pin to pin to a device.
#ifndef SIM_COMMAND_AVR_AVR_H
#define SIM_COMMAND_AVR_AVR_H

#include <comseg.h>

#include "sim/command/script/scenario_host.h"
#include "sim/files/diagnostic.h"

// How long the factory's fuses, and an Arduino's, hold an AVR in reset after power-on.
#define USUAL_START_DELAY_NS UINT64_C(65000000)

struct avr_host;

struct avr_host_options {
    const char *mcu;         // such as "atmega328p"; NULL is refused with advice
    uint64_t clock_hz;       // 0 is refused with advice
    const char *const *pins; // each is SIGNAL=PIN; they must outlive the host
    size_t pin_count;
    const char *eeprom, *uart_out; // paths, or NULL
    bool has_scenario;

    // Called between steps of the run. Returning false ends it early. May be NULL.
    bool (*tick)(void *user);
    void *user;
};

// Judges by the file's extension, in any case, or else by whether it begins as an ELF file.
bool avr_host_recognises(const char *path);

// Loads the firmware. Returns NULL on failure. The path must outlive the host.
struct avr_host *avr_host_open(const char *path, const struct avr_host_options *options,
                               struct diagnostic *diagnostic);

// What the wiring implies for this chip, such as "bus=4bit", and then `more`. Put the user's
// settings after it. Returns NULL on failure.
const char *avr_host_settings(struct avr_host *host, const char *chip, const char *more,
                              struct diagnostic *diagnostic);

// Wires the AVR to a new COMSEG_COLD device, which then has power for `delay_ns` before the AVR
// starts, at time 0. Fails if the wiring does not fit the bus.
bool avr_host_power_up(struct avr_host *host, comseg *device, uint64_t delay_ns,
                       struct diagnostic *diagnostic);

// Runs the AVR, and works its inputs. It lasts as long as the host.
const struct scenario_host *avr_host_face(struct avr_host *host);

// Fails if the firmware has crashed.
bool avr_host_is_sound(const struct avr_host *host, struct diagnostic *diagnostic);

// At the end of the run. Fails as avr_host_is_sound() does, or if the UART's file has.
bool avr_host_stop(struct avr_host *host, struct diagnostic *diagnostic);

// Gives a note on where the program has spent its time.
void avr_host_note_hot_spot(const struct avr_host *host);

// Commits the UART's file.
bool avr_host_save(struct avr_host *host, struct diagnostic *diagnostic);

// `host` may be NULL.
void avr_host_close(struct avr_host *host);

#endif
