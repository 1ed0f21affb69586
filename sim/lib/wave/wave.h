// Records a device's signals as a waveform, for comseg_record() and for --wave.
#ifndef SIM_LIB_WAVE_WAVE_H
#define SIM_LIB_WAVE_WAVE_H

#include <comseg.h>

#include "sim/lib/wave/trace.h"
#include "sim/model/backpack.h"

// Each depth includes those before it. The fw engine has only WAVE_PINS.
enum wave_depth { WAVE_PINS, WAVE_DATAPATH, WAVE_ALL };

enum { WAVE_MAX_DOTS = 8 };

// A dot of the driven matrix, counted from 0 as in a .pbm.
struct wave_dot {
    unsigned x, y;
};

struct wave_options {
    enum wave_depth depth;
    uint64_t from_ns, to_ns; // device time; to_ns may be COMSEG_NEVER

    // rtl: the dots whose voltages are traced. With none, an LCD's first dot of text is.
    struct wave_dot dots[WAVE_MAX_DOTS];
    unsigned dot_count;

    // rtl: the firmware function that holds an address, or NULL. The name must outlive the wave.
    // Without this callback, only the built-in firmware's functions are named.
    const char *(*function_at)(void *user, uint32_t address);
    void *user;
};

// Takes "pins", "datapath" or "all".
bool wave_choose_depth(struct wave_options *options, const char *word);

// A pin of a backpack's port, such as "backpack.p2_e".
struct port_name {
    char text[sizeof "backpack.p0_light_n"];
};

struct port_name wave_port_name(const struct backpack_setup *backpack, unsigned pin);

struct wave;

// Starts recording into `file`, which is the writer's and stays the caller's to close. Beyond
// WAVE_PINS the device must have been created with COMSEG_PROBES. Gives NULL if there is no room
// for an observer, or no memory.
struct wave *wave_open(comseg *device, const struct writer *writer, void *file,
                       const struct wave_options *options);

const struct trace *wave_trace(const struct wave *wave);

// Ends the recording and frees the wave. Call it before destroying the device.
void wave_close(struct wave *wave);

#endif
