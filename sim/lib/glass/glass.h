// The panel: the voltages that a frame puts on its dots, and how it then looks.
#ifndef SIM_LIB_GLASS_GLASS_H
#define SIM_LIB_GLASS_GLASS_H

#include <comseg.h>

#include "sim/model/frame.h"
#include "sim/model/setup.h"

enum { GLASS_MAX_SCALE = 32, GLASS_FULL_SHADE = 255 };

// While its common is not selected a dot sees plus or minus VLCD / a, whatever the other rows show.
// So all the lit dots of a common have one RMS voltage, and all its dark dots another.
struct common_rms {
    double lit, dark;
};

// Fills one entry for each row of an LCD's matrix.
void measure_rms(const struct setup *setup, const struct frame *frame, struct common_rms *rms);

// The share of its slot for which a VFD's grid is on.
double measure_luminance(const struct frame *frame);

// As comseg_get_drive().
comseg_drive glass_drive(const struct setup *setup, const struct frame *frame);

// How an LCD that is being scanned looks, and why.
struct glass_look {
    double lit, dark;    // how far those dots turn, from 0 to 1
    double vlcd, suited; // the voltage that it gets, and the one that would suit it
};

struct glass_look glass_look(const struct setup *setup, const struct frame *frame);

// As comseg_frame_rgba(). The size depends on the setup and the scale, never on the frame.
size_t glass_rgba(const struct setup *setup, const struct frame *frame, unsigned scale,
                  uint8_t *pixels, size_t capacity, unsigned *width, unsigned *height);

// The same picture with one byte a pixel, a shade for glass_colour().
size_t glass_shades(const struct setup *setup, const struct frame *frame, unsigned scale,
                    uint8_t *shades, size_t capacity, unsigned *width, unsigned *height);

struct colour {
    uint8_t red, green, blue;
};

// The bare panel's shade. Without its backlight, that is most of the way to a lit dot's.
static inline uint8_t glass_bare_shade(const struct frame *frame) {
    return frame->unlit ? GLASS_FULL_SHADE * 2 / 3 : 0;
}

// Shade 0 is the bare panel, and GLASS_FULL_SHADE a dot that is fully lit.
struct colour glass_colour(const struct chip_spec *chip, uint8_t shade);

#endif
