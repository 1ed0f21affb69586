// A bus script or a scenario, read and checked. It is built a line at a time, from a file or as it
// is typed.
#ifndef SIM_COMMAND_SCRIPT_SCRIPT_H
#define SIM_COMMAND_SCRIPT_SCRIPT_H

#include "sim/command/script/preamble.h"
#include "sim/command/script/scenario_host.h"
#include "sim/files/duration.h"
#include "sim/files/line_reader.h"

#define MAX_NESTING 64
#define MAX_STATEMENTS 10000000
#define MAX_STEPS 1000000000 // statements run and bytes moved, with repeats multiplied out
#define MAX_READ_BYTES 16777216

enum statement_kind {
    DO_COMMAND,      // bytes
    DO_DATA,         // bytes
    DO_TEXT,         // bytes, which go after the text command of the chip
    DO_NIBBLE,       // number
    DO_NIBBLE_DATA,  // number
    DO_NIBBLE_READ,  //
    DO_READ,         // number
    DO_STATUS,       //
    DO_EXPECT_BYTES, // bytes: pairs of a value and a mask
    DO_EXPECT_FRAME, // bytes: a path
    DO_WAIT_TIME,    // number
    DO_WAIT_FRAMES,  // number
    DO_WAIT_INT,     //
    DO_PACE,         // number: comseg_pace
    DO_RESET,        //
    DO_PORT,         // bytes
    DO_BACKLIGHT,    // number: 1 for on
    DO_SNAP,         // bytes: a path
    DO_REPEAT,       // number
    DO_END,          //
    DO_EXPECT_TEXT,  // bytes: a string

    // Only in a scenario.
    DO_WAIT_TEXT,   // bytes: a string; number: the most nanoseconds
    DO_WAIT_UART,   // bytes; number: the same
    DO_EXPECT_UART, // bytes
    DO_UART,        // bytes
    DO_PIN,         // number: its net; bytes: one enum pin_drive
    DO_ADC,         // number: millivolts; bytes: the channel
};

struct statement {
    enum statement_kind kind;
    bool has_failed; // an expectation in a loop is reported once
    uint64_t line;
    uint64_t number;
    size_t start, size; // its bytes, in the script's pool
};

// Whether it can fail the run.
bool is_check(const struct statement *statement);

struct open_repeat {
    uint64_t line;
    uint64_t runs; // of a statement inside it, with the outer repeats multiplied in
};

struct script {
    const char *name;
    struct preamble preamble;
    const struct scenario_host *host; // set it before the first line to make this a scenario
    uint64_t last_line;

    struct statement *statements;
    size_t count, capacity;
    uint8_t *pool;
    size_t pool_used, pool_capacity;

    struct open_repeat repeats[MAX_NESTING];
    unsigned depth;
    uint64_t steps, ns; // what the statements not yet run will cost, if the host never has to wait
    bool for_rtl;       // that engine has a lower limit on simulated time

    bool reads;      // some statement so far gives `expect` something to check
    bool has_result; // some statement so far prints, saves or checks
    void *snaps;     // a tsearch() tree of the paths that are saved to

    // What the last `read` or `status` gave. It outlives the statement.
    uint8_t *answer;
    size_t answer_size, answer_capacity;
};

// `chip` and `settings` are the command line's, or NULL; they win over the script's own `chip` and
// `set`. All three strings must outlive the script.
struct script *script_new(const char *name, const char *chip, const char *settings);
void script_free(struct script *script);

// For a script that has run nothing yet.
struct script *script_copy(const struct script *script);

// Checks a line and adds its statement. Changes the line's text. After a failure the script is as
// it was, and can take further lines.
bool script_add_line(struct script *script, const struct line *line, struct diagnostic *diagnostic);

// Whether there are statements to run and no `repeat` is open.
bool script_is_runnable(const struct script *script);

// Fixes the chip and its settings, as the first bus statement does. From then on `chip` and `set`
// are refused unless they change nothing. Fails if no chip is named.
bool script_fix_setup(struct script *script, struct diagnostic *diagnostic);

// At the end of input: fixes the setup, and fails if a `repeat` is open.
bool script_end(struct script *script, struct diagnostic *diagnostic);

// Adds every line of `reader`, and ends the script. If the file is not UTF-8, a note
// says what it was taken for.
bool script_read(struct script *script, struct line_reader *reader, struct diagnostic *diagnostic);

// Says that a file which is not UTF-8 was taken for this, and might be the other.
void note_encoding(const char *file, uint64_t line, enum encoding encoding);

// Drops the statements, once they have run.
void script_forget(struct script *script);

#endif
