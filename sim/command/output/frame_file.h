// Saves a device's frame as a .png, a .pbm or a .txt, by the file's name. "-" takes the text.
#ifndef SIM_COMMAND_OUTPUT_FRAME_FILE_H
#define SIM_COMMAND_OUTPUT_FRAME_FILE_H

#include <comseg.h>

#include "sim/files/atomic_file.h"
#include "sim/model/frame.h"
#include "sim/model/setup.h"

// Whether the chip has the format and the file can be written. Changes nothing.
bool check_frame_file(const char *path, const struct chip_spec *chip,
                      struct diagnostic *diagnostic);

// Returns the file for the caller to commit, or NULL with a diagnostic. `scale` is 0 for the usual.
struct atomic_file *write_frame_file(const char *path, comseg *device, unsigned scale,
                                     struct diagnostic *diagnostic);

// Checks, writes and commits, at the usual scale.
bool save_frame_file(const char *path, comseg *device, struct diagnostic *diagnostic);

// As write_frame_file(), for a frame that has no device, and so no text: a .pbm or a .png.
struct atomic_file *write_dots_file(const char *path, const struct setup *setup,
                                    const struct frame *frame, unsigned scale,
                                    struct diagnostic *diagnostic);

// Refuses, in the name of `path`, a chip whose frames have no text.
bool check_has_text(const char *path, const struct chip_spec *chip, struct diagnostic *diagnostic);

// As comseg_frame_text(), for the caller to free.
char *copy_frame_text(comseg *device);

#endif
