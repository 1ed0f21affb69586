// The quick way to draw plain text. The rows of a line share their cells, and a strip holds all 16
// of its rows side by side, so a whole line is packed at once with a row in each byte lane.
#ifndef SIM_LIB_FW_TEXT_LINE_H
#define SIM_LIB_FW_TEXT_LINE_H

#include "sim/model/table.h"

// Draws `row` and those after it that belong to its line, up to `most`, as long as they are
// unmirrored text and nothing else. Returns how many that was.
unsigned draw_text_line(struct frame *frame, const struct chip_spec *chip,
                        const struct frame_source *source, const uint16_t *row, unsigned most,
                        bool phase);

#endif
