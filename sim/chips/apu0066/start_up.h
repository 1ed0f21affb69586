// The HD44780's "initializing by instruction": 3xh three times, with a wait before each. The
// datasheet needs it only where the supply rises too slowly for the chip's own reset, which the bus
// cannot show. So a wait that is too short is a note.
#ifndef SIM_CHIPS_APU0066_START_UP_H
#define SIM_CHIPS_APU0066_START_UP_H

#include "sim/model/check/follower.h"

// All zeros once the sequence is over.
struct start_up {
    struct moment first; // the first 3xh
    uint32_t early_ns;   // how much longer the host should have waited before that
    uint8_t to_come;     // of the three
    bool polled;         // status has been read since the first
};

// At power-on.
void start_up_begin(struct checker *checker, struct start_up *start_up);

// Takes each access, while `to_come` is not 0.
void start_up_follow(struct checker *checker, struct start_up *start_up,
                     const comseg_transfer *transfer);

#endif
