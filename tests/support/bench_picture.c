// The bench's wanted picture, and the checks that hold frames against it.
#include <stdio.h>
#include <string.h>

#include "tests/support/bench.h"

enum {
    MAX_WIDTH = 400,
    MAX_HEIGHT = 98,
    PHASES = 2,
    LONGEST_PHASE_FRAMES = 66, // no chip's blink is slower
};

struct picture {
    bool dots[MAX_HEIGHT][MAX_WIDTH];
};

static struct {
    int width, height;
    enum phase drawing;
    struct picture phases[PHASES];
} wanted;

static bool bitmap_dot(comseg_bitmap bitmap, int x, int y) {
    return bitmap.bits[y * bitmap.stride + x / 8] >> (7 - x % 8) & 1;
}

static bool on_matrix(int x, int y) {
    return x >= 0 && x < wanted.width && y >= 0 && y < wanted.height;
}

// ---- Drawing

enum ink { INK_DARK, INK_LIT, INK_INVERT };

static void paint(int left, int top, int width, int height, enum ink ink) {
    for (int phase = 0; phase < PHASES; phase++)
        for (int y = top; wanted.drawing >> phase & 1 && y < top + height; y++)
            for (int x = left; x < left + width; x++)
                if (on_matrix(x, y)) {
                    bool *dot = &wanted.phases[phase].dots[y][x];
                    *dot = ink == INK_INVERT ? !*dot : ink == INK_LIT;
                }
}

void want_dark(void) {
    comseg_bitmap frame = comseg_frame_bits(dut());
    memset(&wanted, 0, sizeof wanted);
    wanted.width = frame.width;
    wanted.height = frame.height;
    wanted.drawing = BOTH_PHASES;
}

void want_in(enum phase phases) {
    wanted.drawing = phases;
}

void want_dot(int x, int y, bool lit) {
    paint(x, y, 1, 1, lit ? INK_LIT : INK_DARK);
}

void want_lit(int x, int y, int width, int height) {
    paint(x, y, width, height, INK_LIT);
}

void want_unlit(int x, int y, int width, int height) {
    paint(x, y, width, height, INK_DARK);
}

void want_inverted(int x, int y, int width, int height) {
    paint(x, y, width, height, INK_INVERT);
}

void want_art(int x, int y, const char *art) {
    for (int column = 0; *art; art++) {
        if (*art == ' ') {
            column = 0;
            y++;
        } else {
            want_dot(x + column++, y, *art == '#');
        }
    }
}

void want_bits(int x, int y, unsigned bits, int width) {
    for (int column = 0; column < width; column++)
        want_dot(x + column, y, bits >> (width - 1 - column) & 1);
}

void want_mirrored(void) {
    for (int phase = 0; phase < PHASES; phase++) {
        struct picture old = wanted.phases[phase];
        for (int y = 0; y < wanted.height; y++)
            for (int x = 0; x < wanted.width; x++)
                wanted.phases[phase].dots[y][x] = old.dots[y][wanted.width - 1 - x];
    }
}

void want_rows_moved(int (*place)(int y)) {
    for (int phase = 0; phase < PHASES; phase++) {
        struct picture moved = {0};
        for (int y = 0; y < wanted.height; y++)
            if (place(y) >= 0)
                memcpy(moved.dots[place(y)], wanted.phases[phase].dots[y], sizeof *moved.dots);
        wanted.phases[phase] = moved;
    }
}

void want_what_is_shown(void) {
    settle();
    comseg_bitmap frame = comseg_frame_bits(dut());
    for (int y = 0; y < wanted.height; y++)
        for (int x = 0; x < wanted.width; x++)
            want_dot(x, y, bitmap_dot(frame, x, y));
}

// ---- Looking

bool dot_is_lit(int x, int y) {
    return on_matrix(x, y) && bitmap_dot(comseg_frame_bits(dut()), x, y);
}

unsigned count_lit(int left, int top, int width, int height) {
    unsigned count = 0;
    for (int y = top; y < top + height; y++)
        for (int x = left; x < left + width; x++)
            count += dot_is_lit(x, y);
    return count;
}

struct difference {
    unsigned count;
    int x, y; // the first
};

static struct difference compare(comseg_bitmap frame, const struct picture *picture) {
    struct difference difference = {0};
    for (int y = 0; y < wanted.height; y++)
        for (int x = 0; x < wanted.width; x++)
            if (bitmap_dot(frame, x, y) != picture->dots[y][x] && difference.count++ == 0) {
                difference.x = x;
                difference.y = y;
            }
    return difference;
}

_Noreturn static void show_difference(struct place place, comseg_bitmap frame,
                                      const struct picture *picture) {
    enum { COLUMNS = 64, ROWS = 20, MARGIN = 8 };
    struct difference difference = compare(frame, picture);
    int left = difference.x > 2 * MARGIN ? difference.x / MARGIN * MARGIN - 2 * MARGIN : 0;
    int top = difference.y > MARGIN / 2 ? difference.y - MARGIN / 2 : 0;
    char art[ROWS * (COLUMNS + MARGIN) + 1];
    char *next = art;
    for (int y = top; y < top + ROWS && y < wanted.height; y++) {
        next += sprintf(next, "\n  %2d ", y);
        for (int x = left; x < left + COLUMNS && x < wanted.width; x++)
            *next++ = ".-+#"[2 * bitmap_dot(frame, x, y) + picture->dots[y][x]];
    }
    *next = '\0';
    fail_at(place,
            "%u dots are wrong, the first at x=%d y=%d. From x=%d, with + for a stray dot and - "
            "for a missing one:%s",
            difference.count, difference.x, difference.y, left, art);
}

enum phase bench_expect_frame_now(struct place place) {
    comseg_bitmap frame = comseg_frame_bits(dut());
    unsigned wrong_a = compare(frame, &wanted.phases[0]).count;
    unsigned wrong_b = compare(frame, &wanted.phases[1]).count;
    if (wrong_a && wrong_b)
        show_difference(place, frame, &wanted.phases[wrong_b < wrong_a]);
    return (wrong_a ? 0 : PHASE_A) | (wrong_b ? 0 : PHASE_B);
}

void bench_expect_frame(struct place place) {
    bench_expect_ok(place, comseg_settle(dut()), "settling");
    unsigned seen = bench_expect_frame_now(place);
    if (on_rtl())
        return;
    enum { STRIDE_FRAMES = 6 };
    for (int frames = 0; frames < LONGEST_PHASE_FRAMES; frames += STRIDE_FRAMES) {
        comseg_wait_frames(dut(), STRIDE_FRAMES);
        seen |= bench_expect_frame_now(place);
    }
    if (seen != BOTH_PHASES)
        fail_at(place, "the picture stays in phase %c", seen == PHASE_A ? 'A' : 'B');
}

unsigned bench_next_phase(struct place place) {
    enum phase first = bench_expect_frame_now(place);
    for (unsigned frames = 1; frames <= LONGEST_PHASE_FRAMES; frames++) {
        comseg_wait_frames(dut(), 1);
        if (bench_expect_frame_now(place) != first)
            return frames;
    }
    fail_at(place, "the picture did not change in %d frames", LONGEST_PHASE_FRAMES);
}

static void trim_lines(char *text) {
    char *end = text;
    for (const char *next = text; *next; next++) {
        while (*next == '\n' && end > text && end[-1] == ' ')
            end--;
        *end++ = *next;
    }
    *end = '\0';
}

void bench_expect_text(struct place place, const char *text) {
    char shown[2048];
    bench_expect_ok(place, comseg_settle(dut()), "settling");
    comseg_frame_text(dut(), shown, sizeof shown);
    trim_lines(shown);
    if (strcmp(shown, text) != 0)
        fail_at(place, "the panel shows\n%sand not\n%s", shown, text);
}
