#ifndef TESTS_BENCH_BARE_CORE_H
#define TESTS_BENCH_BARE_CORE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Simulates bare_core.v from reset. Returns how many turns its loop has made.
uint32_t bare_core_run(uint64_t cycles);

#ifdef __cplusplus
}
#endif

#endif
