#include "tests/boards/panel_driver.h"

#include <stdlib.h>
#include <string.h>

#include "pins.h"
#include "sim/model/clock.h"
#include "tests/boards/checks.h"

enum { RESET_CYCLES = 8, CYCLES_A_DOT = 4, GRIDS = 80, GRID_HEIGHT = 64 };
enum { CYCLES_A_WRITE = 4 }; // the NJU6645's 180 ns, rounded down

uint64_t driver_ns(const struct panel_driver *driver) {
    return driver->cycles * 1000 / CLOCK_MHZ;
}

// The pixel clock runs at the same rate, on the other edge.
static void run_cycles(struct panel_driver *driver, unsigned count, uint32_t pins, uint32_t value) {
    for (; count > 0; count--, driver->cycles++) {
        model_drive(driver->model, pins | (driver->monitor ? DRIVE_PIXEL_CLOCK : 0), value);
        uint32_t sense = model_drive(driver->model, pins | DRIVE_CLOCK, value);
        if (pins & DRIVE_RESET)
            continue;
        serial_sample(&driver->line, driver_ns(driver), sense & SENSE_TX);
        if (driver->monitor && monitor_words(driver->monitor, model_tmds(driver->model)) &&
            driver->picture)
            driver->picture(driver);
    }
}

static void hold(struct panel_driver *driver, unsigned cycles, uint32_t pins) {
    for (; cycles > 0; cycles--) {
        bool writes = driver->writes && driver->cycles % CYCLES_A_WRITE == 0;
        uint32_t host = writes ? DRIVE_HEARD | (driver->writes++ & COMSEG_PIN_DATA) : 0;
        run_cycles(driver, 1, driver->pins | pins | host, driver->counters);
    }
}

void driver_host(struct panel_driver *driver, uint32_t pins, unsigned cycles) {
    hold(driver, cycles, pins);
}

void driver_write(struct panel_driver *driver, unsigned index, uint32_t value) {
    run_cycles(driver, 1, driver->pins | DRIVE_WRITE | index, value);
}

struct panel_driver *driver_open(const char *chip, const char *settings, bool with_monitor) {
    struct panel_driver *driver = calloc(1, sizeof *driver);
    assert_true(setup_init(&driver->setup, chip, NULL));
    assert_true(setup_apply(&driver->setup, settings, NULL));
    driver->model = model_create();
    driver->monitor = with_monitor ? calloc(1, sizeof *driver->monitor) : NULL;
    driver->on_percent = 100;

    const struct chip_spec *spec = driver->setup.chip;
    bool two_lines = spec->id == CHIP_APU0066 || spec->id == CHIP_HD44780;
    driver->rows = spec->vfd ? GRIDS + 2 : spec->height;
    driver->dots = spec->vfd ? 2 * GRID_HEIGHT : two_lines ? 200 : spec->width;
    for (unsigned row = 0; row < driver->rows; row++)
        driver->commons[row] = !spec->vfd    ? (int)((3 * row + 5) % driver->rows)
                               : row < GRIDS ? (int)row
                                             : NO_COMMON;

    run_cycles(driver, RESET_CYCLES, DRIVE_RESET, 0);
    uint32_t words[BOARD_WORDS];
    board_words(&driver->setup, words);
    for (unsigned index = 0; index < BOARD_WORDS; index++)
        driver_write(driver, REG_BOARD + index, words[index]);
    return driver;
}

void driver_close(struct panel_driver *driver) {
    model_destroy(driver->model);
    free(driver->monitor);
    free(driver);
}

// The place in `bits` of the dot that is shifted after `before` others.
static unsigned dot_index(const struct panel_driver *driver, unsigned common, unsigned before) {
    const struct chip_spec *chip = driver->setup.chip;
    if (chip->vfd)
        return before % GRID_HEIGHT * chip->width + 2 * common + before / GRID_HEIGHT;
    return common * chip->width + driver->dots - 1 - before;
}

void driver_scramble(struct panel_driver *driver, uint32_t seed) {
    memset(driver->bits, 0, sizeof driver->bits);
    for (unsigned row = 0; row < driver->rows; row++)
        for (unsigned dot = 0; driver->commons[row] != NO_COMMON && dot < driver->dots; dot++) {
            unsigned index = dot_index(driver, driver->commons[row], dot);
            seed = seed * 1664525 + 1013904223;
            driver->bits[index / 8] |= (seed >> 31) << (7 - index % 8);
        }
}

static uint32_t dot_pins(const struct panel_driver *driver, int common, unsigned before) {
    if (common == NO_COMMON)
        return DRIVE_SEG;
    unsigned index = dot_index(driver, common, before);
    return (driver->bits[index / 8] >> (7 - index % 8) & 1 ? DRIVE_SEG : 0) |
           (driver->dots - 1 - before == (unsigned)common ? DRIVE_COM : 0);
}

// Shifts a row while the one before is on show, then latches it.
static void scan_row(struct panel_driver *driver, unsigned row) {
    unsigned cycles = (uint64_t)driver->setup.chip->frame_ns * CLOCK_MHZ / 1000 / driver->rows;
    for (unsigned cycle = 1; cycle < cycles; cycle++) {
        if (cycle * 100 >= cycles * driver->on_percent)
            driver->pins &= ~DRIVE_ENABLE;
        unsigned dot = (cycle - 1) / CYCLES_A_DOT;
        bool high = cycle % CYCLES_A_DOT >= CYCLES_A_DOT / 2;
        hold(driver, 1,
             dot < driver->dots
                 ? dot_pins(driver, driver->commons[row], dot) | (high ? DRIVE_SHIFT : 0)
                 : 0);
    }
    driver->pins = (driver->on_percent ? DRIVE_ENABLE : 0) | (row == 0 ? DRIVE_FRAME : 0) |
                   (row % 3 == 0 ? DRIVE_M : 0);
    hold(driver, 1, DRIVE_LATCH);
}

void driver_scan_rows(struct panel_driver *driver, unsigned first, unsigned end) {
    for (unsigned row = first; row < end; row++)
        scan_row(driver, row);
}

void driver_scan(struct panel_driver *driver, unsigned frames) {
    for (; frames > 0; frames--)
        driver_scan_rows(driver, 0, driver->rows);
}

void driver_rest(struct panel_driver *driver, unsigned ms) {
    driver->pins = 0;
    hold(driver, ms * 1000 * CLOCK_MHZ, 0);
}
