// Replays a logic capture (.sr, .vcd, .fst or .csv) at a device's pins, streaming it from the file.
#ifndef SIM_COMMAND_CAPTURE_CAPTURE_H
#define SIM_COMMAND_CAPTURE_CAPTURE_H

#include <comseg.h>

#include "sim/files/diagnostic.h"

#define CAPTURE_EXTENSIONS ".sr, .vcd, .fst or .csv"

struct capture;

struct capture_options {
    const char *chip;
    const char *settings;    // the user's, needed only while opening; may be NULL
    const char *const *pins; // each is SIGNAL=CHANNEL; they must outlive the capture
    size_t pin_count;
    uint64_t samplerate_hz; // replaces what the file says; 0 for none
    const char *scope;      // where the signals are; NULL for the outermost scope that has them
    bool cold;              // the capture's time 0 is power-on

    // Called between steps of the replay. Returning false ends it early. May be NULL.
    bool (*tick)(void *user);
    void *user;
};

// Judges by the file's extension, in any case.
bool capture_recognises(const char *path);

// Reads as far as the list of channels. Returns NULL on failure. The path must outlive the capture.
struct capture *capture_open(const char *path, const struct capture_options *options,
                             struct diagnostic *diagnostic);

// What the wiring implies, such as "bus=4bit", and what comseg's own waveforms say. Put the user's
// settings after it.
const char *capture_settings(const struct capture *capture);

// Drives the device from its present time to the capture's end, or for `limit_ns` if that comes
// first (COMSEG_NEVER for no limit). It does not settle the device, and it adds an observer, so
// close the capture only once the device's pins are no longer driven.
bool capture_replay(struct capture *capture, comseg *device, uint64_t limit_ns,
                    struct diagnostic *diagnostic);

// For an observer of the replay: whether the capture has another answer to this read.
bool capture_answer_differs(const struct capture *capture, const comseg_transfer *transfer);

// Prints what limits the replay's worth: a missing select, a torn beginning, reads whose recorded
// answer differs from the device's, and writes whose data the capture leaves unknown.
void capture_print_remarks(const struct capture *capture);

// `capture` may be NULL.
void capture_close(struct capture *capture);

#endif
