// Text in and out: UTF-8 to a chip's character codes, and a frame back to UTF-8.
#ifndef SIM_LIB_TEXT_TEXT_H
#define SIM_LIB_TEXT_TEXT_H

#include "sim/model/frame.h"
#include "sim/model/setup.h"

// Turns `length` bytes of UTF-8 into the data bytes that show them, and sets `count`. `bytes` has
// room for MAX_CODE_BYTES * length, or is NULL to check and count only.
//
// `dots` is 0 for the chip's usual size. The bytes go after its `text_command`, if it has one.
//
// Returns false for a bad size, bad UTF-8 or a character that the chip lacks. The message names
// the character, and no file or line.
bool text_encode(const struct setup *setup, unsigned dots, const char *text, size_t length,
                 uint8_t *bytes, size_t *count, comseg_error *error);

// The frame's text, as comseg_frame_text() gives it.
size_t frame_text(const struct setup *setup, const struct frame *frame,
                  const struct frame_source *source, char *text, size_t capacity);

#endif
