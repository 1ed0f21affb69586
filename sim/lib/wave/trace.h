// A set of named signals, whose changes within a window of time go to a waveform file.
#ifndef SIM_LIB_WAVE_TRACE_H
#define SIM_LIB_WAVE_TRACE_H

#include "sim/lib/wave/writer.h"

struct trace;
struct signal;

// `file` is the writer's, and stays the caller's to close. Gives NULL if there is no memory.
struct trace *trace_open(const struct writer *writer, void *file, uint64_t from_ns, uint64_t to_ns);

// Signals are added before trace_start(). A name is a path, such as "host.rs". They start as zero
// or empty, and have at most 64 bits.
__attribute__((format(printf, 4, 5))) struct signal *
trace_add(struct trace *trace, enum signal_kind kind, unsigned width, const char *name, ...);

// A signal that trace_sample() reads from `value`, a little-endian number of `width` bits.
void trace_follow(struct trace *trace, const char *name, unsigned width, const void *value);

// Gives false, with nothing written, if memory has run out.
bool trace_start(struct trace *trace, const char *comment, uint64_t time_ns);

bool trace_has(const struct trace *trace, const char *name, enum signal_kind *kind,
               unsigned *width);

// The changes from here on happen at this time, or at the latest one given so far.
void trace_move_to(struct trace *trace, uint64_t time_ns);

void trace_number(struct trace *trace, struct signal *signal, uint64_t value);
void trace_real(struct trace *trace, struct signal *signal, double value);
// Unlike the others this is recorded even if it is no change, so that each repeat can be seen.
void trace_text(struct trace *trace, struct signal *signal, const char *text);

// Reads the followed signals. If it is called in `every_cycle`, it can idle until the window nears.
void trace_sample(struct trace *trace, bool every_cycle);

// Sets a bit now, and clears it when time reaches `end_ns`. There is one such pulse at a time.
void trace_pulse(struct trace *trace, struct signal *signal, uint64_t end_ns);

// Ends the trace at that time, and frees it. One that has not started writes nothing.
void trace_close(struct trace *trace, uint64_t time_ns);

#endif
