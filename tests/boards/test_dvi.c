// The DVI logic, from the panel pins to a picture decoded from its TMDS words.
#include <string.h>

#include "tests/boards/checks.h"
#include "tests/boards/panel_driver.h"

// The first frame is recorded during the first picture, and shown in the second. One that lasts
// longer than a picture takes one more.
enum { SETTLING_PICTURES = 2, PICTURE_NS = 16666667, PATIENCE_FRAMES = 20 };

static unsigned scale;

static void check_picture(struct panel_driver *driver) {
    scale = monitor_expect(driver->monitor, &driver->setup, driver->bits, driver->rows);
    driver->picture = NULL;
}

// Checks the picture that comes after `skipped` more.
static void scan_and_check(struct panel_driver *driver, unsigned skipped) {
    unsigned wanted = driver->monitor->pictures + skipped;
    for (unsigned row = 0; driver->monitor->pictures <= wanted; row++) {
        assert_true(row < PATIENCE_FRAMES * driver->rows);
        driver->picture = driver->monitor->pictures == wanted ? check_picture : NULL;
        driver_scan_rows(driver, (row + driver->rows - 1) % driver->rows,
                         (row + driver->rows - 1) % driver->rows + 1);
    }
}

static void check_panel(struct panel_driver *driver, unsigned expected_scale) {
    driver_scramble(driver, 1);
    scan_and_check(driver, SETTLING_PICTURES - 1 + driver->setup.chip->frame_ns / PICTURE_NS);
    assert_int_equal(scale, expected_scale);
    driver_close(driver);
}

static void character_panels(void **state) {
    (void)state;
    check_panel(driver_open("apu0066", "panel=16x2", true), 6);
    check_panel(driver_open("apu0066", "panel=16x1split", true), 6);
    check_panel(driver_open("apu0066", "panel=20x4", true), 5);
    check_panel(driver_open("apu0066", "panel=40x2", true), 2);
    check_panel(driver_open("apu0066", "panel=4x2", true), 12);
    check_panel(driver_open("apu0066", "panel=20x1", true), 5);
    check_panel(driver_open("apu0066", "panel=40x1", true), 2);
}

static void one_line_panels_grow_with_tall_characters(void **state) {
    (void)state;
    for (unsigned rows = 8; rows <= 11; rows += 3) {
        struct panel_driver *driver = driver_open("apu0066", "panel=8x1", true);
        driver->rows = rows;
        driver->dots = 400;
        for (unsigned row = 0; row < rows; row++)
            driver->commons[row] = (int)row;
        check_panel(driver, 12);
    }
}

static void graphic_panels(void **state) {
    (void)state;
    check_panel(driver_open("upd16681a", NULL, true), 6);
    check_panel(driver_open("nju6645", "csel=0", true), 2);
    check_panel(driver_open("nju6645", "csel=1", true), 2);
    check_panel(driver_open("gp1128", NULL, true), 3);
    check_panel(driver_open("st7920", NULL, true), 4);
}

static void the_upd16681s_short_duty_leaves_no_gap(void **state) {
    (void)state;
    struct panel_driver *driver = driver_open("upd16681", NULL, true);
    driver->rows = 39;
    for (int row = 0; row < 39; row++)
        driver->commons[row] = row <= 19 ? row : row + 7;
    check_panel(driver, 6);
}

static void commons_that_leave_the_scan_go_dark(void **state) {
    (void)state;
    struct panel_driver *driver = driver_open("nju6645", NULL, true);
    driver_scramble(driver, 1);
    driver_scan(driver, 6);
    driver->rows = 18;
    driver_scramble(driver, 2);
    scan_and_check(driver, 3);
    driver_close(driver);
}

static void a_stop_in_mid_frame_blanks_the_picture(void **state) {
    (void)state;
    struct panel_driver *driver = driver_open("gp1128", NULL, true);
    driver_scramble(driver, 1);
    driver_scan(driver, 3);
    driver_scan_rows(driver, 0, driver->rows / 2);
    memset(driver->bits, 0, sizeof driver->bits);
    driver_rest(driver, 140);
    driver->picture = check_picture;
    driver_rest(driver, 20);
    assert_null(driver->picture);
    driver_close(driver);
}

static unsigned lit_pictures, dark_pictures;

// Every frame is all lit or all dark, so a torn picture is neither.
static void count_picture(struct panel_driver *driver) {
    static uint8_t bits[FRAME_MAX_BYTES];
    const uint8_t *middle = driver->monitor->rgba[SCREEN_HEIGHT / 2 + 1][SCREEN_WIDTH / 2 + 1];
    bool lit = middle[1] > UINT8_MAX / 2;
    memset(bits, lit ? 0xff : 0, sizeof bits);
    monitor_expect(driver->monitor, &driver->setup, bits, driver->rows);
    *(lit ? &lit_pictures : &dark_pictures) += 1;
}

static void a_flashing_panel_never_tears(void **state) {
    (void)state;
    struct panel_driver *driver = driver_open("gp1128", NULL, true);
    driver->picture = count_picture;
    for (unsigned frame = 0; frame < 24; frame++) {
        memset(driver->bits, frame % 2 ? 0xff : 0, sizeof driver->bits);
        driver_scan(driver, 1);
    }
    assert_true(lit_pictures >= 2 && dark_pictures >= 2);
    driver_close(driver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(character_panels),
        cmocka_unit_test(one_line_panels_grow_with_tall_characters),
        cmocka_unit_test(graphic_panels),
        cmocka_unit_test(the_upd16681s_short_duty_leaves_no_gap),
        cmocka_unit_test(commons_that_leave_the_scan_go_dark),
        cmocka_unit_test(a_stop_in_mid_frame_blanks_the_picture),
        cmocka_unit_test(a_flashing_panel_never_tears),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
