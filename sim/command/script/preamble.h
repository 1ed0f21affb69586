// A script's `chip` and `set` statements, and how the command line overrides them.
#ifndef SIM_COMMAND_SCRIPT_PREAMBLE_H
#define SIM_COMMAND_SCRIPT_PREAMBLE_H

#include "sim/files/diagnostic.h"
#include "sim/model/setup.h"

enum { MAX_SETTING_BYTES = 64, MAX_SETTINGS = 32 };

struct script_setting {
    char text[MAX_SETTING_BYTES]; // KEY=VALUE
    uint64_t line;
};

struct preamble {
    const char *file;
    const char *flag_chip, *flag_settings; // may be NULL
    const char *flash;                     // the image that `flag_chip` came from, or NULL

    const struct chip_spec *named_chip;
    struct script_setting settings[MAX_SETTINGS]; // the last for each key
    unsigned setting_count;

    bool fixed;
    struct setup setup;                                // once fixed, with the flags applied
    char joined[MAX_SETTINGS * MAX_SETTING_BYTES + 1]; // once fixed, the script's settings
};

// Each leaves the preamble as it was if it fails. `rest` is what follows the keyword.
bool preamble_chip(struct preamble *preamble, char *rest, uint64_t line,
                   struct diagnostic *diagnostic);
bool preamble_set(struct preamble *preamble, char *rest, uint64_t line,
                  struct diagnostic *diagnostic);
bool preamble_fix(struct preamble *preamble, uint64_t line, struct diagnostic *diagnostic);

#endif
