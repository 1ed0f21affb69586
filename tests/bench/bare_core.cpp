// Wraps the Verilated baseline for C.
#include "tests/bench/bare_core.h"

#include <Vbare.h>

uint32_t bare_core_run(uint64_t cycles) {
    VerilatedContext context;
    context.threads(1);
    Vbare model{&context};
    for (uint64_t cycle = 0; cycle < cycles; cycle++) {
        model.rst_i = cycle < 8;
        model.clk = 0;
        model.eval();
        model.clk = 1;
        model.eval();
    }
    return model.counted_o;
}
