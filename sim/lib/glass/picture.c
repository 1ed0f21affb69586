// Draws the panel, each dot in the shade that its voltage or its grid's on-time gives it.
#include <math.h>
#include <string.h>

#include "sim/lib/glass/glass.h"
#include "sim/lib/glass/levels.h"
#include "sim/model/wiring.h"

enum { RGBA_BYTES = 4, OPAQUE = 255 };

static const double SCREEN_GAMMA = 2.2;
static const double UNLIT_PHOSPHOR = 0.06; // it shows faintly in the room's light

// For each row of the matrix, the shade of a dark dot and of a lit one.
typedef uint8_t row_shades[FRAME_MAX_ROWS][2];

struct canvas {
    const struct chip_spec *chip;
    const struct frame *frame;
    uint8_t *shades;
    size_t width;
    unsigned scale;
};

static uint8_t blend(uint8_t from, uint8_t to, uint8_t shade) {
    return (from * (GLASS_FULL_SHADE - shade) + to * shade) / GLASS_FULL_SHADE;
}

struct colour glass_colour(const struct chip_spec *chip, uint8_t shade) {
    return (struct colour){blend(chip->bare_rgb >> 16, chip->lit_rgb >> 16, shade),
                           blend(chip->bare_rgb >> 8, chip->lit_rgb >> 8, shade),
                           blend(chip->bare_rgb, chip->lit_rgb, shade)};
}

static uint8_t to_shade(double share) {
    return (uint8_t)lround(fmin(share, 1) * GLASS_FULL_SHADE);
}

static void shade_vfd(const struct chip_spec *chip, const struct frame *frame, row_shades shades) {
    double glow = pow(measure_luminance(frame), 1 / SCREEN_GAMMA);
    for (unsigned y = 0; y < chip->height; y++) {
        shades[y][false] = to_shade(UNLIT_PHOSPHOR);
        shades[y][true] = to_shade(UNLIT_PHOSPHOR + (1 - UNLIT_PHOSPHOR) * glow);
    }
}

static void shade_lcd(const struct setup *setup, const struct frame *frame, row_shades shades) {
    const struct chip_spec *chip = setup->chip;
    struct common_rms rms[FRAME_MAX_ROWS];
    measure_rms(setup, frame, rms);
    for (unsigned y = 0; y < chip->height; y++) {
        shades[y][false] = to_shade(crystal_response(chip, frame->row_count, rms[y].dark));
        shades[y][true] = to_shade(crystal_response(chip, frame->row_count, rms[y].lit));
    }
}

// Below three pixels a dot, a gap would hide half of it.
static unsigned dot_gap(unsigned scale) {
    return scale < 3 ? 0 : (scale + 5) / 7;
}

// An LCD's gap is about a tenth of the pitch, so at small scales a dot half covers its gap's pixel.
static uint8_t gap_shade(const struct canvas *canvas, uint8_t shade) {
    return !canvas->chip->vfd && canvas->scale < 6 ? shade / 2 : 0;
}

static void draw_row(const struct canvas *canvas, const struct block *block, unsigned row,
                     const uint8_t shades[2]) {
    size_t scale = canvas->scale;
    size_t gap = dot_gap(canvas->scale);
    size_t lines = block->dot_height * scale;
    uint8_t *top =
        canvas->shades + (block->y * scale + row * lines) * canvas->width + block->x * scale;
    uint8_t *bottom = top + (lines - 1) * canvas->width;
    for (unsigned dot = 0; dot < block->segments; dot++) {
        uint8_t shade = shades[matrix_dot(canvas->frame->bits, canvas->chip, block->segment + dot,
                                          block->common + row)];
        memset(bottom + dot * scale, gap_shade(canvas, shade), scale);
        memset(top + dot * scale, gap_shade(canvas, shade), scale);
        memset(top + dot * scale, shade, scale - gap);
    }
    for (size_t line = 1; line < lines - gap; line++)
        memcpy(top + line * canvas->width, top, block->segments * scale);
}

size_t glass_shades(const struct setup *setup, const struct frame *frame, unsigned scale,
                    uint8_t *shades, size_t capacity, unsigned *width, unsigned *height) {
    if (scale < 1 || scale > GLASS_MAX_SCALE)
        return 0;
    struct wiring wiring;
    wire_panel(&wiring, setup, frame->row_count);
    if (width)
        *width = wiring.width * scale;
    if (height)
        *height = wiring.height * scale;
    size_t size = (size_t)wiring.width * wiring.height * scale * scale;
    if (!shades || capacity < size)
        return size;

    row_shades by_row = {0};
    if (setup->chip->vfd)
        shade_vfd(setup->chip, frame, by_row);
    else
        shade_lcd(setup, frame, by_row);
    memset(shades, 0, size);
    const struct canvas canvas = {setup->chip, frame, shades, (size_t)wiring.width * scale, scale};
    for (const struct block *block = wiring.blocks; block < wiring.blocks + wiring.block_count;
         block++)
        for (unsigned row = 0; row < block->commons; row++)
            draw_row(&canvas, block, row, by_row[block->common + row]);
    for (size_t at = 0; frame->unlit && at < size; at++)
        shades[at] = blend(glass_bare_shade(frame), GLASS_FULL_SHADE, shades[at]);
    return size;
}

size_t glass_rgba(const struct setup *setup, const struct frame *frame, unsigned scale,
                  uint8_t *pixels, size_t capacity, unsigned *width, unsigned *height) {
    size_t count = glass_shades(setup, frame, scale, pixels, capacity / RGBA_BYTES, width, height);
    if (!pixels || capacity / RGBA_BYTES < count)
        return count * RGBA_BYTES;

    uint8_t palette[GLASS_FULL_SHADE + 1][RGBA_BYTES];
    for (unsigned shade = 0; shade <= GLASS_FULL_SHADE; shade++) {
        struct colour colour = glass_colour(setup->chip, shade);
        const uint8_t rgba[RGBA_BYTES] = {colour.red, colour.green, colour.blue, OPAQUE};
        memcpy(palette[shade], rgba, RGBA_BYTES);
    }
    // Going backwards, a pixel only ever covers shades that have been used.
    for (size_t index = count; index-- > 0;)
        memcpy(pixels + index * RGBA_BYTES, palette[pixels[index]], RGBA_BYTES);
    return count * RGBA_BYTES;
}
