// The command line, parsed: every flag of every subcommand.
#ifndef SIM_COMMAND_OPTIONS_H
#define SIM_COMMAND_OPTIONS_H

#include <comseg.h>

#include "sim/command/build.h"
#include "sim/files/diagnostic.h"
#include "sim/files/duration.h"

// A subcommand names the flags that it takes with these; the parser refuses the rest.
enum flag {
    FLAG_SESSION = 1 << 0, // those that only session_open() and session_finish() act on
    FLAG_INPUT = 1 << 1,   // those that only run_input() does
    FLAG_FONT = 1 << 2,
    FLAG_FOR = 1 << 3,
    FLAG_OUTPUT = 1 << 4,
    FLAG_SCALE = 1 << 5,
    FLAG_EXPECT = 1 << 6,
    FLAG_PTY = 1 << 7,
    FLAG_FRAMES = 1 << 8,
    FLAG_SCRIPT = 1 << 9,
    FLAG_CHIP = 1 << 16, // --chip, --set and --firmware
    FLAG_BITSTREAM = 1 << 17,
    SESSION_FLAGS = FLAG_SESSION | FLAG_CHIP | FLAG_FONT | FLAG_OUTPUT | FLAG_SCALE | FLAG_EXPECT,
    INPUT_FLAGS = FLAG_INPUT | FLAG_FOR,
};

// The values of a flag that may be repeated, in order.
struct text_list {
    const char **items;
    size_t count;
};

// As append_word(), for each value.
char *append_list(char *text, const struct text_list *list);

struct time_option {
    bool given;
    struct duration duration;
};

// What was not given is NULL, 0 or false. The strings are argv's.
struct options {
    const char *operand; // INPUT or PORT

    const char *chip;
    struct text_list settings; // --set KEY=VALUE
    comseg_engine engine;
    bool chip_is_the_images; // there was no --chip, but --flash
    struct text_list fonts;  // --font SLOT=FILE
    const char *firmware;
    const char *board, *bitstream;

    // flash_option_load() adds the image, and fills in `chip` and `engine` from it.
    const char *flash;
    struct flash_image *image;

    struct text_list pins; // --pin SIGNAL=NAME
    const char *mcu;
    uint64_t clock_hz;
    struct time_option start_delay;
    const char *eeprom, *uart_out, *scenario;
    uint64_t samplerate_hz;
    const char *scope;
    bool cold;
    struct time_option run_for;

    struct text_list outputs; // -o, --output
    uint64_t scale;           // 1 to 32
    const char *expect;
    const char *report;
    bool strict;
    struct text_list allowed; // --allow RULE
    bool live, draw;

    const char *wave;
    struct time_option wave_from, wave_to;
    const char *wave_depth;
    struct text_list wave_dots;
    const char *wave_layout;
    const char *profile;

    const char *pty;
    uint64_t frames;
    bool script; // decode: print a bus script

    bool help;
};

// `words` are what follows the subcommand's name. Free `options` even after a failure.
bool options_parse(struct options *options, unsigned flags, int count, char *const *words,
                   struct diagnostic *diagnostic);
void options_free(struct options *options);

// `first`, which may be NULL, then those of --flash, then each --set, so that the flags win. The
// caller frees it.
char *options_settings(const struct options *options, const char *first);

// The engine that will run: the one asked for, or else rtl if this build has it.
comseg_engine options_engine(const struct options *options);

#endif
