// A board at its pins, from power-on: flash, host, serial line and monitor.
//
// The host is a twin device on the fw engine. Whatever is sent to the twin reaches the board's pins
// at the same times, counted from the start of each script.
#ifndef TESTS_BOARDS_RIG_H
#define TESTS_BOARDS_RIG_H

#include "sim/lib/rtl/flash.h"
#include "tests/boards/model.h"
#include "tests/boards/monitor.h"
#include "tests/boards/serial_line.h"
#include "tests/support/driver_chain.h"

struct rig {
    const char *name;
    bool has_dvi;
    struct setup setup;
    char settings[256];
    uint8_t *image; // may be changed until the board first runs

    comseg *twin;
    uint64_t twin_offset_ns;
    uint8_t last_read; // the data pins as the twin's last read ended

    uint64_t ns, steps;
    uint32_t drive, sense;
    uint32_t ever_high, ever_low; // of `sense`
    struct model *model;
    struct flash flash;
    bool mosi;
    struct viewer_line line;
    struct packet packet; // the last one
    unsigned frames;      // packets that had one
    struct monitor *monitor;
    struct driver_chain *chain; // on the panel port, if a test puts one there
};

// The installed command makes the image for a `choice` of "CHIP KEY=VALUE...", in the scratch
// folder. With none, the flash holds the board's flash.bin. The DVI clocks run only `with_monitor`,
// which saves much time.
struct rig *rig_open(const char *choice, bool with_monitor);
void rig_close(struct rig *rig);

void rig_run(struct rig *rig, uint64_t ns);

// Fails the test if none of those SENSE_ bits is high within `limit_ns`.
void rig_run_until(struct rig *rig, uint32_t sense, uint64_t limit_ns);
void rig_next_packet(struct rig *rig);

void rig_attach_host(struct rig *rig);
void rig_play_file(struct rig *rig, const char *script_path);
void rig_play(struct rig *rig, const char *script_text);

// Runs until the viewer sends `bits`, then checks that `comseg view` saves the same from a pty and
// that any monitor shows it. Needs a scratch folder.
void rig_expect(struct rig *rig, const uint8_t *bits);

// Plays tests/vectors/NAME/script.bus and expects that folder's `frame`.
void rig_expect_vector(struct rig *rig, const char *name, const char *frame);

#endif
