// The reasons for a blank screen that only the frame can tell. The checker has those of the bus.
#include <math.h>

#include "sim/lib/device.h"
#include "sim/lib/fw/draw.h"
#include "sim/lib/glass/glass.h"
#include "sim/model/check/follower.h"
#include "sim/model/wiring.h"

// Lit and dark dots that differ by less than this share of the crystal's range look alike.
static const double LEAST_CONTRAST = 0.25;

static void judge_clock(comseg *device) {
    uint64_t hz = device->setup.extclk_millihz / 1000;
    NOTE(&device->checker, RULE_CLOCK_RATE,
         "the screen is blank: the external clock is selected, and at %u Hz it is too slow to end "
         "a row within %u us; give it a rate, such as extclk=%ukHz",
         (unsigned)hz, LONGEST_ROW_US, device->setup.chip->fosc_hz / 1000);
}

static void judge_voltage(comseg *device) {
    struct glass_look look = glass_look(&device->setup, device_frame(device));
    if (look.lit - look.dark >= LEAST_CONTRAST)
        return;
    unsigned given = (unsigned)lround(10 * look.vlcd), suited = (unsigned)lround(10 * look.suited);
    NOTE(&device->checker, RULE_CONTRAST,
         "the picture is unreadable: a VLCD of %u.%u V %s; at this duty and bias the panel that "
         "comseg assumes wants about %u.%u V",
         given / 10, given % 10, given < suited ? "turns no dot on" : "turns every dot on",
         suited / 10, suited % 10);
}

static bool panel_is_lit(const struct setup *setup, const struct frame *frame) {
    struct wiring wiring;
    wire_panel(&wiring, setup, frame->row_count);
    for (const struct block *block = wiring.blocks; block < wiring.blocks + wiring.block_count;
         block++)
        for (unsigned y = block->common; y < block->common + block->commons; y++)
            for (unsigned x = block->segment; x < block->segment + block->segments; x++)
                if (matrix_dot(frame->bits, setup->chip, x, y))
                    return true;
    return false;
}

// A screen that is dark only in this blink phase needs no excuse, and the two engines need not stop
// in the same one. So the table may withhold the note, though only the engine's frame can cause it.
static bool blinks_into_view(comseg *device) {
    struct frame_source source = device_frame_source(device);
    struct frame frame = {.row_count = device_frame(device)->row_count};
    for (unsigned phase = 0; phase < 2 && !panel_is_lit(&device->setup, &frame); phase++)
        draw_table(&frame, device->setup.chip, &source, (struct blink_phases){phase, phase});
    return panel_is_lit(&device->setup, &frame);
}

void device_explain_blank(comseg *device) {
    backpack_explain_blank(device);
    if (!checker_explain(&device->checker))
        return;
    comseg_stats stats = comseg_get_stats(device);
    if (stats.lost_writes) // reason enough, and the frame is not the one that the host asked for
        return;
    if (!stats.scanning) {
        if (device->setup.chip->extclk_max_hz)
            judge_clock(device);
        return;
    }
    if (device->setup.chip->internal_vlcd)
        judge_voltage(device);
    if (!panel_is_lit(&device->setup, device_frame(device)) && !blinks_into_view(device))
        checker_explain_empty(&device->checker);
}

void device_keep_blank_reason(comseg *device) {
    log_keep_notes(&device->checker.log,
                   1ULL << RULE_NO_ACCESS | 1ULL << RULE_DISPLAY_OFF | 1ULL << RULE_NOTHING_LIT);
}
