// A transfer as a row of the decoded list.
#ifndef SIM_COMMAND_OUTPUT_TRANSFER_TEXT_H
#define SIM_COMMAND_OUTPUT_TRANSFER_TEXT_H

#include <comseg.h>

struct transfer_text {
    char text[256];
};

// Such as "cmd    01  clear display". The meaning always starts in column 11, counted from 0.
struct transfer_text format_transfer(const comseg_transfer *transfer, const char *meaning);

#endif
