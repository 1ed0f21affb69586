#include "sim/command/script/expectation.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "sim/command/output/frame_file.h"
#include "sim/command/script/expected_text.h"
#include "sim/command/script/picture_match.h"
#include "sim/files/duration.h"
#include "sim/files/memory.h"
#include "sim/files/pbm_file.h"
#include "sim/files/words.h"
#include "sim/lib/inspect.h"
#include "sim/model/table.h"

struct expectation {
    const char *path;
    bool is_text;
    struct expected_text text;
    struct picture picture; // it has pixels if that is what is expected
    uint8_t bits[FRAME_MAX_BYTES];
};

bool expectation_suits(const char *path, const struct chip_spec *chip,
                       struct diagnostic *diagnostic) {
    if (has_extension(path, ".txt"))
        return check_has_text(path, chip, diagnostic);
    return has_extension(path, ".pbm") || has_extension(path, ".png") ||
           diagnose(diagnostic, path, 0,
                    "a frame can be compared only with a .png, a .pbm or a .txt");
}

struct expectation *expectation_load(const char *path, const struct chip_spec *chip,
                                     struct diagnostic *diagnostic) {
    struct expectation *expectation = allocate(sizeof *expectation);
    expectation->path = path;
    expectation->is_text = has_extension(path, ".txt");
    if (expectation_suits(path, chip, diagnostic) &&
        (expectation->is_text          ? expected_text_load(&expectation->text, path, diagnostic)
         : has_extension(path, ".png") ? read_png(path, &expectation->picture, diagnostic)
                                       : read_pbm(path, chip, expectation->bits, diagnostic)))
        return expectation;
    expectation_free(expectation);
    return NULL;
}

void expectation_free(struct expectation *expectation) {
    if (expectation) {
        expected_text_free(&expectation->text);
        free(expectation->picture.pixels);
    }
    free(expectation);
}

static bool next_frame(comseg *device, const struct frame_waiter *waiter) {
    if (!waiter)
        comseg_wait_frames(device, 1);
    return !waiter || waiter->wait(waiter->user);
}

// ---- Dots

// The scan engine has two blinks, A and B, with unrelated periods, and each row follows one of
// them. Waiting for a given pair of phases to coincide could take very long, so the rows of each
// blink are matched by themselves.
enum {
    BLINK_COUNT = 2,
    // A phase changes at the start of a frame, and that frame must then be scanned to be seen.
    SPARE_FRAMES = 2,
};

struct blinking {
    uint8_t row_blink[FRAME_MAX_ROWS]; // by matrix row: 0 for A, 1 for B
    uint64_t frames;                   // enough to see the other phase of both
};

static uint64_t blink_b_frames(comseg *device, uint16_t blink_word) {
    if (!(blink_word & BLINK_EXTERNAL))
        return (blink_word & BLINK_ROWS) / device_frame(device)->row_count + 1;
    uint64_t millihz = device_setup(device)->extclk_millihz;
    uint64_t frame_ns = comseg_get_stats(device).frame_period_ns;
    return millihz && frame_ns ? NS_MILLIHZ / millihz / frame_ns + 1 : 0;
}

// Reads the table that firmware gave the scan engine, so that it holds for any firmware.
static struct blinking find_blinking(comseg *device) {
    struct blinking blinking = {{0}, 0};
    unsigned row_count = device_frame(device)->row_count;
    if (!row_count || device_setup(device)->chip->vfd)
        return blinking;
    struct frame_source source = device_frame_source(device);
    bool uses_b = false;
    for (unsigned index = 0; index < row_count; index++) {
        uint16_t row = table_row(&source, index)[WORD_ROW];
        if ((row & ROW_BLINK_B) && (row & ROW_SELECT) && (row & ROW_COMMON) < FRAME_MAX_ROWS) {
            blinking.row_blink[row & ROW_COMMON] = 1;
            uses_b = true;
        }
    }
    uint64_t b_frames = uses_b ? blink_b_frames(device, table_header(&source)[WORD_BLINK]) : 0;
    blinking.frames = (b_frames > BLINK_A_FRAMES ? b_frames : BLINK_A_FRAMES) + SPARE_FRAMES;
    return blinking;
}

// For the rows of each blink, those of the nearest frame so far, and how many dots are wrong.
struct nearest {
    uint8_t bits[FRAME_MAX_BYTES];
    unsigned count[BLINK_COUNT];
};

static void keep_nearest(struct nearest *nearest, const struct blinking *blinking,
                         comseg_bitmap shown, const uint8_t *wanted) {
    size_t size = shown.stride * shown.height;
    unsigned count[BLINK_COUNT] = {0};
    for (size_t at = 0; at < size; at++)
        count[blinking->row_blink[at / shown.stride]] +=
            (unsigned)__builtin_popcount(shown.bits[at] ^ wanted[at]);
    for (unsigned blink = 0; blink < BLINK_COUNT; blink++) {
        if (count[blink] >= nearest->count[blink])
            continue;
        nearest->count[blink] = count[blink];
        for (size_t at = 0; at < size; at++)
            if (blinking->row_blink[at / shown.stride] == blink)
                nearest->bits[at] = shown.bits[at];
    }
}

struct dot_difference {
    unsigned count;
    unsigned left, right, top, bottom; // inclusive
    unsigned first_x;                  // of the first one in the top row
    bool first_wanted;
};

static struct dot_difference compare_dots(const struct chip_spec *chip, const uint8_t *shown,
                                          const uint8_t *wanted) {
    struct dot_difference difference = {0};
    if (memcmp(shown, wanted, frame_stride(chip) * chip->height) == 0)
        return difference;
    for (unsigned y = 0; y < chip->height; y++)
        for (unsigned x = 0; x < chip->width; x++) {
            bool lit = matrix_dot(wanted, chip, x, y);
            if (matrix_dot(shown, chip, x, y) == lit)
                continue;
            if (!difference.count++)
                difference = (struct dot_difference){1, x, x, y, y, x, lit};
            difference.left = x < difference.left ? x : difference.left;
            difference.right = x > difference.right ? x : difference.right;
            difference.bottom = y;
        }
    return difference;
}

// Lets frames pass until they match or both phases of each blink have been seen, and describes the
// nearest miss. No time passes if they match at once.
static struct dot_difference match_any_phase(comseg *device, const struct frame_waiter *waiter,
                                             const uint8_t *wanted) {
    struct blinking blinking = find_blinking(device);
    struct nearest nearest = {.count = {UINT_MAX, UINT_MAX}};
    keep_nearest(&nearest, &blinking, comseg_frame_bits(device), wanted);
    for (uint64_t frame = 0; frame < blinking.frames && (nearest.count[0] || nearest.count[1]);
         frame++) {
        if (!next_frame(device, waiter))
            break;
        keep_nearest(&nearest, &blinking, comseg_frame_bits(device), wanted);
    }
    return compare_dots(device_setup(device)->chip, nearest.bits, wanted);
}

static bool dots_match(const struct expectation *expectation, struct dot_difference difference,
                       struct diagnostic *mismatch) {
    return !difference.count ||
           diagnose(mismatch, expectation->path, 0,
                    "%u dot%s: the first is at x=%u y=%u (from 0) and should be %s; all lie within "
                    "x=%u-%u y=%u-%u",
                    difference.count, difference.count == 1 ? " differs" : "s differ",
                    difference.first_x, difference.top, difference.first_wanted ? "lit" : "dark",
                    difference.left, difference.right, difference.top, difference.bottom);
}

// ---- Pictures

static bool picture_in_any_phase(const struct expectation *expectation, comseg *device,
                                 const struct frame_waiter *waiter, struct diagnostic *mismatch) {
    struct picture_match match;
    if (!picture_match_start(&match, &expectation->picture, device_setup(device), expectation->path,
                             mismatch))
        return false;
    bool whole = picture_match_add(&match, device_frame(device));
    for (uint64_t frames = find_blinking(device).frames; frames && !whole; frames--) {
        uint64_t serial = comseg_frame_serial(device);
        if (!next_frame(device, waiter))
            break;
        whole = comseg_frame_serial(device) != serial &&
                picture_match_add(&match, device_frame(device));
    }
    return picture_match_end(&match, mismatch);
}

bool expectation_met(const struct expectation *expectation, comseg *device,
                     const struct frame_waiter *waiter, struct diagnostic *mismatch) {
    if (expectation->picture.pixels)
        return picture_in_any_phase(expectation, device, waiter, mismatch);
    if (!expectation->is_text)
        return dots_match(expectation, match_any_phase(device, waiter, expectation->bits),
                          mismatch);
    char *text = copy_frame_text(device);
    bool matches = expected_text_matches(&expectation->text, device_setup(device), text, mismatch);
    free(text);
    return matches;
}

bool expectation_shown(const struct expectation *expectation, const struct setup *setup,
                       const struct frame *frame, struct diagnostic *mismatch) {
    if (!expectation->picture.pixels)
        return dots_match(expectation, compare_dots(setup->chip, frame->bits, expectation->bits),
                          mismatch);
    struct picture_match match;
    if (!picture_match_start(&match, &expectation->picture, setup, expectation->path, mismatch))
        return false;
    picture_match_add(&match, frame);
    return picture_match_end(&match, mismatch);
}
