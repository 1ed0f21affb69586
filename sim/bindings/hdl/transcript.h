// A display's reports in the simulator's log: each once when it first happens, and a total at the
// end.
#ifndef SIM_BINDINGS_HDL_TRANSCRIPT_H
#define SIM_BINDINGS_HDL_TRANSCRIPT_H

#include <comseg.h>

struct transcript {
    char *name; // of the instance
    struct entry *entries;
    size_t count, capacity;
};

// Where lines go; to standard output unless this is changed.
extern void (*transcript_print)(const char *line);

__attribute__((format(printf, 2, 3))) void transcript_say(const struct transcript *transcript,
                                                          const char *format, ...);

// Takes what the device's checker has to say. A violation that it has withdrawn counts no more.
void transcript_follow(struct transcript *transcript, const comseg *device);

// Prints all that is new as notes, since the host may yet finish what it has begun.
void transcript_advise(struct transcript *transcript, const comseg *device);

// A violation that only a simulator can see. `rule` must last.
__attribute__((format(printf, 4, 5))) void transcript_add(struct transcript *transcript,
                                                          const char *rule, uint64_t time_ns,
                                                          const char *format, ...);

// With every repeat.
uint64_t transcript_violations(const struct transcript *transcript);

// Says how often each violation was repeated.
void transcript_count_repeats(const struct transcript *transcript);

#endif
