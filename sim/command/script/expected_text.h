// The text that a panel should show, in any spelling that a script's `text` takes.
#ifndef SIM_COMMAND_SCRIPT_EXPECTED_TEXT_H
#define SIM_COMMAND_SCRIPT_EXPECTED_TEXT_H

#include "sim/files/diagnostic.h"
#include "sim/files/encoding.h"
#include "sim/model/setup.h"

// More than any panel has, so that a line too many is a mismatch like any other.
enum { MAX_EXPECTED_LINES = 16 };

// A file that is not UTF-8 is kept in each encoding that it could be in. Starts zeroed.
struct expected_text {
    const char *path;
    char *lines[ENCODING_COUNT][MAX_EXPECTED_LINES]; // NULL if blank
    bool ruled_out[ENCODING_COUNT];
};

// Free it even if this fails. The path must outlive it.
bool expected_text_load(struct expected_text *expected, const char *path,
                        struct diagnostic *diagnostic);
void expected_text_free(struct expected_text *expected);

// `shown` is as comseg_frame_text() gives it.
bool expected_text_matches(const struct expected_text *expected, const struct setup *setup,
                           const char *shown, struct diagnostic *mismatch);

// Whether some line of `shown` holds `wanted`, which is UTF-8.
bool text_contains(const struct setup *setup, const char *shown, const char *wanted);

#endif
