// Seeded random bus traffic for any chip, and a run that holds the two engines against each other.
#ifndef TESTS_SUPPORT_TRAFFIC_H
#define TESTS_SUPPORT_TRAFFIC_H

#include <comseg.h>

// The next number of a seeded sequence. Any seed will do.
uint32_t next_random(uint64_t *seed);
uint32_t random_below(uint64_t *seed, uint32_t limit);

enum traffic_kind {
    TRAFFIC_COMMAND,
    TRAFFIC_DATA,
    TRAFFIC_NIBBLE,
    TRAFFIC_READ,
    TRAFFIC_STATUS,
    TRAFFIC_RESET
};

enum { TRAFFIC_MAX_BYTES = 48, TRAFFIC_MAX_STEPS = 16 };

// One bus script statement.
struct traffic_step {
    enum traffic_kind kind;
    size_t count; // of bytes written or read
    uint8_t bytes[TRAFFIC_MAX_BYTES];
};

enum traffic_flags {
    TRAFFIC_WILD = 1,        // also any byte at all, half-sent things, and resets
    TRAFFIC_WRITES_ONLY = 2, // no reads, of data or status
};

// Mostly what a driver would send, weighted so that the display is on and has something to show.
struct traffic {
    const struct composer *composer;
    uint64_t seed;
    unsigned flags;
    bool narrow, serial; // the bus has four wires, or one
    struct traffic_step steps[TRAFFIC_MAX_STEPS];
    size_t step_count, next_step;
};

// The traffic suits the chip and bus of `device`, and may be sent to any that is set up alike.
void traffic_init(struct traffic *traffic, const comseg *device, uint64_t seed, unsigned flags);
struct traffic_step traffic_next(struct traffic *traffic);

// Leaves what a read or status gave in the step's bytes.
comseg_result traffic_send(comseg *device, struct traffic_step *step);

// Sends that many steps and lets 3 ms pass. Returns `digest` mixed with all that a host could see.
uint64_t traffic_digest(comseg *device, struct traffic *traffic, int steps, uint64_t digest);

// Writes the step as a line of a bus script, without the newline.
void traffic_format(const struct traffic_step *step, char *line, size_t capacity);

struct comparison {
    const char *chip, *settings;
    uint64_t seed;
    unsigned flags;     // enum traffic_flags
    unsigned transfers; // bytes on the bus, at least
    unsigned frames;    // how many times the pictures are compared on the way
};

struct comparison_totals {
    unsigned transfers, bytes_read, frames, lit_frames;
};

// Sends the same traffic to both engines, and fails the cmocka test where they first differ. With
// COMSEG_TRAFFIC_SCRIPT=FILE in the environment it also writes the traffic there as a bus script.
struct comparison_totals compare_engines(const struct comparison *comparison);

// Settles both, and says whether `fw` shows `rtl`'s frame in some blink phase.
bool engines_show_the_same(comseg *fw, comseg *rtl);

#endif
