// Scans frames into the viewer and the DVI logic as the controller does, with no controller.
#ifndef TESTS_BOARDS_PANEL_DRIVER_H
#define TESTS_BOARDS_PANEL_DRIVER_H

#include "tests/boards/model.h"
#include "tests/boards/monitor.h"
#include "tests/boards/serial_line.h"

struct panel_driver {
    struct model *model;
    struct setup setup;
    uint32_t pins, counters;
    uint64_t cycles;
    unsigned writes; // unless 0, the host writes its low byte and adds one, as often as any can

    // What is scanned. A test may change these between frames.
    unsigned rows, dots;
    int commons[FRAME_MAX_ROWS];
    unsigned on_percent;
    uint8_t bits[FRAME_MAX_BYTES];

    struct viewer_line line;
    struct monitor *monitor; // if NULL, the pixel clock is still
    void (*picture)(struct panel_driver *driver);
};

// Resets the bench and loads the board words. The commons are all scanned, in a shuffled order.
struct panel_driver *driver_open(const char *chip, const char *settings, bool with_monitor);
void driver_close(struct panel_driver *driver);

void driver_write(struct panel_driver *driver, unsigned index, uint32_t value);

// Fills the dots that are scanned with noise, and clears the rest.
void driver_scramble(struct panel_driver *driver, uint32_t seed);

// A frame takes the chip's usual period.
void driver_scan_rows(struct panel_driver *driver, unsigned first, unsigned end);
void driver_scan(struct panel_driver *driver, unsigned frames);
void driver_rest(struct panel_driver *driver, unsigned ms);

// Holds the host's pins, DRIVE_HEARD and DRIVE_ANSWERING so, with no scanning.
void driver_host(struct panel_driver *driver, uint32_t pins, unsigned cycles);

uint64_t driver_ns(const struct panel_driver *driver);

#endif
