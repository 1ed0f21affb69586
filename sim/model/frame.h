// One frame as the panel got it. Each engine fills it in; pictures, text and voltages come from it.
#ifndef SIM_MODEL_FRAME_H
#define SIM_MODEL_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/model/chip.h"

enum {
    FRAME_MAX_ROWS = 98,
    FRAME_MAX_BYTES = 256 / 8 * 98,
    FRAME_ROW_BYTES = 64, // room for the longest row that a table can ask for
    NO_COMMON = -1,
    BLINK_A_FRAMES = 32, // in a phase
};

// One row's time on the glass.
struct frame_row {
    int16_t common; // the matrix row (on a VFD, the grid) that was selected, or NO_COMMON
    bool polarity;  // M
    uint32_t ns;
    uint32_t enabled_ns; // the part of that for which the drivers were on
};

struct frame {
    // The driven matrix, as in a P4 file. A row that was never selected and enabled is dark.
    uint8_t bits[FRAME_MAX_BYTES];
    unsigned row_count; // 0 while the chip is not scanning
    struct frame_row rows[FRAME_MAX_ROWS];
    unsigned polarity_rows; // between M's last two changes; 0 if it does not change
    uint32_t supply;        // REG_SUPPLY
    bool unlit;             // the backlight is off; no engine knows of that
};

static inline size_t frame_stride(const struct chip_spec *chip) {
    return chip->width / 8U;
}

static inline bool matrix_dot(const uint8_t *bits, const struct chip_spec *chip, unsigned x,
                              unsigned y) {
    return bits[y * frame_stride(chip) + x / 8] >> (7 - x % 8) & 1;
}

// Makes it the frame of a chip that is not scanning.
void frame_clear(struct frame *frame, const struct chip_spec *chip);

static inline unsigned frame_commons(const struct chip_spec *chip) {
    return chip->vfd ? chip->width / 2U : chip->height;
}

// Lights a common's dots. `segments` has FRAME_ROW_BYTES, with segment 0 in the first one's bit 7.
void frame_place(struct frame *frame, const struct chip_spec *chip, unsigned common,
                 const uint8_t *segments);

// The table that a frame was scanned from, in a copy of display RAM. It is used only to put names
// to the glyphs in the frame.
struct frame_source {
    const uint16_t *ram; // DISPLAY_WORDS
    unsigned table;      // address of the header
    const uint8_t *font_rom;
};

enum { PBM_HEADER_BYTES = sizeof "P4\n65535 65535\n" };

// As comseg_frame_pbm().
size_t frame_pbm(const struct chip_spec *chip, const uint8_t *bits, uint8_t *file, size_t capacity);

#endif
