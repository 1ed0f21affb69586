// `-o FILE.gif`, read back with giflib: true speed, merged frames and bounded memory.
#include <gif_lib.h>
#include <string.h>

#include "tests/support/bench.h"
#include "tests/support/command.h"

enum { TICK_MS = 10, MAX_IMAGES = 256 };

struct film {
    int count;
    int delays_ms[MAX_IMAGES];
    long length_ms;
    bool loops;
    bool first_dot_lit[MAX_IMAGES];
};

// The middle of the panel's top left dot, at --scale 6 with a margin of four dots.
enum { FIRST_DOT = 4 * 6 + 2 };

static bool first_dot_after(const SavedImage *image, bool before) {
    const GifImageDesc *area = &image->ImageDesc;
    int x = FIRST_DOT - area->Left;
    int y = FIRST_DOT - area->Top;
    bool covered = x >= 0 && x < area->Width && y >= 0 && y < area->Height;
    return covered ? image->RasterBits[y * area->Width + x] > 127 : before;
}

static struct film record(const char *engine, const char *script) {
    scratch_write("film.bus", script);
    assert_status(run_comseg("run film.bus --engine %s -o film.gif", engine), 0);
    GifFileType *gif = DGifOpenFileName(scratch_path("film.gif"), NULL);
    assert_non_null(gif);
    assert_int_equal(DGifSlurp(gif), GIF_OK);
    assert_in_range(gif->ImageCount, 1, MAX_IMAGES);

    struct film film = {.count = gif->ImageCount};
    film.loops = gif->SavedImages[0].ExtensionBlocks[0].Function == APPLICATION_EXT_FUNC_CODE;
    bool lit = false;
    for (int index = 0; index < film.count; index++) {
        GraphicsControlBlock control;
        assert_int_equal(DGifSavedExtensionToGCB(gif, index, &control), GIF_OK);
        assert_true(control.DelayTime >= 2);
        film.delays_ms[index] = control.DelayTime * TICK_MS;
        film.length_ms += film.delays_ms[index];
        lit = film.first_dot_lit[index] = first_dot_after(&gif->SavedImages[index], lit);
    }
    DGifCloseFile(gif, NULL);
    return film;
}

#define APU0066 "chip apu0066\nset init=8bit\n"

// A phase is 102,400 clocks at 250 kHz: 409.6 ms.
static void a_blink_keeps_its_period(void **state) {
    (void)state;
    struct film film = record("fw", APU0066 "cmd 0D\nwait 20s\n");
    assert_true(film.loops);
    assert_in_range(film.length_ms, 20000, 20050);
    assert_in_range(film.count, 49, 51);
    long sum_ms = 0;
    for (int index = 2; index < 42; index++) {
        assert_in_range(film.delays_ms[index], 400, 420);
        assert_true(film.first_dot_lit[index] != film.first_dot_lit[index - 1]);
        sum_ms += film.delays_ms[index];
    }
    assert_in_range(sum_ms, 40 * 409.6 - TICK_MS, 40 * 409.6 + TICK_MS);
}

static void both_engines_time_a_change_alike(void **state) {
    (void)state;
    static const char *const engines[] = {"fw", "rtl"};
    for (size_t engine = 0; engine < COUNT_OF(engines); engine++) {
        struct film film = record(engines[engine], APU0066 "wait 80ms\ndata FF\nwait 60ms\n");
        int last = film.count - 1;
        assert_false(film.loops);
        assert_true(film.first_dot_lit[last]);
        assert_false(film.first_dot_lit[last - 1]);
        assert_in_range(film.length_ms - film.delays_ms[last], 80, 110);
        assert_in_range(film.length_ms, 140, 180);
    }
}

static void changes_too_fast_for_a_gif_do_not_slow_it(void **state) {
    (void)state;
    struct film film = record("fw", "chip gp1128\ncmd 01 13\ndata 00\ncmd 08\n"
                                    "repeat 300\ndata FF\nwait 1frames\nend\n");
    assert_in_range(film.length_ms, 300 * 6.56, 300 * 6.56 + 40);
    assert_in_range(film.count, 90, 101);
}

static void a_still_picture_is_one_image_until_its_delay_overflows(void **state) {
    (void)state;
    assert_int_equal(record("fw", APU0066 "data FF\nwait 60s\n").count, 1);
    struct film film = record("fw", APU0066 "data FF\nwait 700s\n");
    assert_int_equal(film.count, 2);
    assert_in_range(film.length_ms, 700000, 700050);
    assert_true(film.first_dot_lit[1]);
}

static long peak_kib(const char *length) {
    struct outcome outcome = run_shell("printf '" APU0066 "cmd 0D\nwait %s\n' | "
                                       "comseg run - --engine fw -o film.gif",
                                       length);
    assert_status(outcome, 0);
    return outcome.peak_kib;
}

static void a_long_film_needs_no_more_memory(void **state) {
    (void)state;
    assert_true(peak_kib("200s") < peak_kib("2s") + 1024);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_blink_keeps_its_period),
        scratch_test(both_engines_time_a_change_alike),
        scratch_test(changes_too_fast_for_a_gif_do_not_slow_it),
        scratch_test(a_still_picture_is_one_image_until_its_delay_overflows),
        scratch_test(a_long_film_needs_no_more_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
