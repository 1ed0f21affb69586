// What the rest of the library, the command and the tests may see of a device beyond <comseg.h>.
#ifndef SIM_LIB_INSPECT_H
#define SIM_LIB_INSPECT_H

#include <comseg.h>
#include <signal.h>

#include "sim/model/bug.h"
#include "sim/model/frame.h"
#include "sim/model/setup.h"

const struct setup *device_setup(const comseg *device);

// What comseg_set_line() was last given.
uint64_t device_line(const comseg *device);

// What only a simulator can know.
struct insight {
    struct bug bug;          // the firmware's first
    uint32_t queue_peak;     // rtl: the most entries that have waited in the write queue
    uint64_t skipped_cycles; // rtl: idle ones, which were not evaluated
    bool frame_lags;         // rtl: the last frame began with writes still to be painted
};

struct insight device_insight(comseg *device);

// fw: counts up as each call of the firmware begins and as it ends, so it is odd within one. For a
// signal handler.
const volatile unsigned *device_firmware_calls(const comseg *device);

// How many of the lost writes came before the bus port had opened.
uint32_t device_early_writes(const comseg *device);

// The data pins that the chip takes the next strobe's bits from: all, the top four, or the lowest.
uint8_t device_data_pins(const comseg *device);

// Sends what text_encode() has made.
comseg_result device_send_text(comseg *device, const uint8_t *codes, size_t count);

// As comseg_nibble(), but the one strobe may also write or read data.
comseg_result device_nibble(comseg *device, comseg_transfer_kind kind, uint8_t nibble);

// Once the flag is set, the built-in host gives COMSEG_STALLED instead of moving another byte, and
// long waits are cut short.
void device_give_up_on(comseg *device, const volatile sig_atomic_t *flag);

// Lets time pass on a new device that nobody observes yet, and calls the end of it time 0.
void device_lead_in(comseg *device, uint64_t ns);

// After comseg_settle(): the note on why the screen is blank stays, whatever the host sends next.
void device_keep_blank_reason(comseg *device);

// Both are valid until the device is next driven or time moves.
const struct frame *device_frame(comseg *device);
struct frame_source device_frame_source(comseg *device);

// The built-in font ROM, FONT_ROM_BYTES long.
extern const uint8_t builtin_font_rom[];

#endif
