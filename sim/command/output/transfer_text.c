#include "sim/command/output/transfer_text.h"

#include <stdio.h>
#include <string.h>

// A meaning such as "data 48h at 00h" starts with what the list has just said.
static const char *without_echo(const char *meaning, const char *statement, uint8_t byte) {
    char echo[16];
    size_t length = (size_t)snprintf(echo, sizeof echo, "%s %02Xh", statement, byte);
    if (strncmp(meaning, echo, length) != 0)
        length = strncmp(meaning, "status:", strlen("status:")) == 0 ? strlen("status:") : 0;
    return meaning + length + strspn(meaning + length, ":, ");
}

struct transfer_text format_transfer(const comseg_transfer *transfer, const char *meaning) {
    static const char *const statements[] = {[COMSEG_WRITE_COMMAND] = "cmd",
                                             [COMSEG_WRITE_DATA] = "data",
                                             [COMSEG_READ_STATUS] = "status",
                                             [COMSEG_READ_DATA] = "read"};
    struct transfer_text row;
    if (transfer->kind > COMSEG_READ_DATA) {
        snprintf(row.text, sizeof row.text, "%-11s%s", "", meaning);
        return row;
    }
    const char *statement = statements[transfer->kind];
    snprintf(row.text, sizeof row.text, "%-6s %02X  %s", statement, transfer->byte,
             without_echo(meaning, statement, transfer->byte));
    return row;
}
