#include "sim/model/hardware.h"

unsigned hw_stray(struct hardware *hw, unsigned address, enum bug_access access) {
#ifdef __wasm__ // its code has no addresses
    uintptr_t call = 0;
#else
    uintptr_t call = (uintptr_t)__builtin_return_address(0) - 1;
#endif
    note_bug(&hw->bug, (struct bug){BUG_DISPLAY, access, address, .pc = call});
    return address % DISPLAY_WORDS;
}
