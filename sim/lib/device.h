// A device: an engine, with the bus model, the checker and the built-in host around it.
#ifndef SIM_LIB_DEVICE_H
#define SIM_LIB_DEVICE_H

#include "sim/lib/backpack/backpack.h"
#include "sim/lib/bus_model.h"
#include "sim/lib/engine.h"
#include "sim/lib/inspect.h"
#include "sim/model/check/checker.h"
#include "sim/model/clock.h"

// When the built-in host last moved its pins.
struct host {
    bool burst;
    bool used;        // it has made a strobe
    bool was_read;    // the last one
    unsigned backlog; // bytes since it last waited for the device
    uint64_t leading, trailing, deselected;
    uint64_t set_up; // when the control pins will have been steady for long enough
};

// How things stood when the last reset began.
struct before_reset {
    uint64_t cycle;
    struct bus_model bus;
    unsigned char checker[offsetof(struct checker, log)];
};

struct comseg {
    struct engine *engine;
    const struct bus_spec *bus_spec;
    uint32_t wired; // the pins that the host drives on this bus
    bool has_int;
    bool may_write_directly; // see direct.c
    struct bus_model bus;
    struct host host;
    struct backpack backpack;
    const volatile sig_atomic_t *give_up; // or NULL
    uint64_t lead_ns;                     // how far the engine's time is ahead of comseg_now()
    uint8_t *lengthened_rom;              // the copy of a short font ROM; or NULL

    // Only for an engine with pins.
    bool button_pressed;
    struct before_reset before_reset;
    bool unheard;            // a strobe of the byte under way came before the bus port had opened
    uint32_t unheard_writes; // which the hardware cannot count

    unsigned observed_events;
    bool names_transfers;
    unsigned observer_count;
    comseg_observer observers[COMSEG_MAX_OBSERVERS];
    uint32_t observed_levels, observed_driven;

    bool probed;            // it is on rtl, and was made with COMSEG_PROBES
    struct wave *recording; // comseg_record()'s, or NULL
    void *recording_file;

    struct setup setup;
    struct checker checker;

    // The picture when comseg_frame_serial() last looked.
    uint64_t serial, serial_version, serial_shade;
    uint8_t serial_bits[FRAME_MAX_BYTES];

    struct frame unlit_frame; // device_frame()'s, while the backlight is off

    char settings[]; // as they were given
};

static inline bool has_backpack(const comseg *device) {
    return device->setup.backpack.fitted;
}

// As comseg_device_pins(), but on the chip's side of any backpack.
uint32_t device_chip_pins(comseg *device, uint32_t *driven);

// Changes the chip's inputs. `check` has the checker time the change.
void device_set_pins(comseg *device, uint32_t levels, bool check);

// Takes a write strobe on the levels as they are, as if its pin had made both edges. Only for an
// engine without pins, while nobody watches them.
void device_write_strobe(comseg *device);

bool device_suits_direct_writes(const comseg *device);

// For such a device: sends as many of the bytes as it can without moving a pin, and says how many.
size_t device_write_directly(comseg *device, bool data, const uint8_t *bytes, size_t count);

void device_forget_observer(comseg *device, const void *user);

// Tells observers if the pins have changed.
void device_report_pins(comseg *device);

// Runs until that time or one of the `wanted` events, which it returns, and keeps observers told.
unsigned device_run(comseg *device, uint64_t until, unsigned wanted);

static inline void device_run_until(comseg *device, uint64_t until) {
    struct engine *engine = device->engine;
    if (until <= engine->now)
        return;
    if (until < engine->quiet_until && until <= END_OF_TIME && !device->observed_events)
        engine->now = until;
    else
        device_run(device, until, 0);
}

// Measures, saves or restores a whole state. The engine must have `code`.
bool code_state(struct codec *codec, comseg *device, comseg_error *error);

// Notes why the frame that has just been shown cannot be read, if it cannot.
void device_explain_blank(comseg *device);

// Gives COMSEG_STALLED if the event does not come.
comseg_result device_wait_for(comseg *device, unsigned event);

// Until the device is not busy, and a correct driver would have waited long enough.
static inline comseg_result device_wait_ready(comseg *device) {
    device_run_until(device, checker_ready_ns(&device->checker));
    if (device->engine->ready_at == COMSEG_NEVER)
        return device_wait_for(device, EVENT_READY);
    device_run_until(device, device->engine->ready_at);
    return COMSEG_OK;
}

#endif
