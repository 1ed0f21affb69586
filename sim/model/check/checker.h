// The checker: follows the host's side of the bus and reports where it breaks the datasheet.
// It shares no code with the firmware. docs/checker.md lists the rules.
#ifndef SIM_MODEL_CHECK_CHECKER_H
#define SIM_MODEL_CHECK_CHECKER_H

#include "sim/model/check/log.h"
#include "sim/model/clock.h"
#include "sim/model/setup.h"

// What a capture cannot tell, because it may have happened before the capture began.
enum unknown {
    UNKNOWN_RAM = 1 << 0,     // which bytes were written
    UNKNOWN_FRAMING = 1 << 1, // where the selection began
    UNKNOWN_MODE = 1 << 2,    // what decides how the next byte is taken: lines, a page, a command
    UNKNOWN_ADDRESS = 1 << 3,
    UNKNOWN_SETUP = 1 << 4,   // the registers that a driver sets once
    UNKNOWN_EFFECTS = 1 << 5, // what some of the accesses that it does show have done
};

// What the pulse, set-up and hold rules remember of the host's pins.
// A time is COMSEG_NEVER until its event has been seen.
struct timing {
    uint64_t control_ns, data_ns; // their last changes
    uint64_t select_ns, deselect_ns;
    uint64_t leading_ns, trailing_ns; // the last edges that came while selected
    uint64_t first_strobe_ns;         // the first trailing edge since the last transfer
    uint16_t first_controls;          // RS and R/W then
    uint16_t changed_controls;        // which of them changed at control_ns
    uint8_t ignored_data;             // data pins that are wired but not in use
    bool last_was_read;               // the last whole strobe
    bool fresh_selection;             // it has had no strobe yet
    bool lone_nibble;                 // one has been dropped since the last transfer
    bool stray;                       // the strobe began before the capture did
};

extern const struct saved_table timing_saved;

void timing_init(struct timing *timing);

enum { FOLLOWER_BYTES = 1280, MEANING_BYTES = 128 };

struct checker {
    const struct setup *setup; // must outlive it
    const uint8_t *font_rom;   // and so must this
    struct moment now;
    uint64_t resolution_ns;
    uint64_t access_ns;    // when the first strobe of the transfer in hand ended
    uint64_t reset_ns;     // when reset last began or ended; COMSEG_NEVER if that was not seen
    uint64_t recovered_ns; // the end of the wait after reset
    uint64_t busy_until_ns;
    uint64_t written_ns;
    uint64_t passed_writes; // of data, yet to reach the follower; see checker_pass_data()
    uint32_t data_write_ns; // how long each keeps the chip busy; 0 if only the follower can tell
    uint32_t advised_ns;    // a careful driver waits this long after the last write or power-on
    uint8_t unknown;        // enum unknown
    bool cold;
    bool capture;   // that began after power-on
    bool recorded;  // a capture of any kind
    bool cut_short; // it has ended before the picture could stand for a frame
    bool in_reset;
    bool any_write, any_read;
    bool any_data;          // has been written
    bool unaddressed;       // since power-on or reset, no address has been set and no data read
    bool switched_on;       // the display has been, since then
    bool written;           // since the picture was last judged
    bool judged_unfinished; // since the last transfer
    bool explained;         // likewise
    struct timing timing;
    char *meaning; // where SAY() writes, or NULL
    _Alignas(uint64_t) unsigned char chip[FOLLOWER_BYTES];
    struct log log;
};

// With `cold`, time 0 is power-on; otherwise power-on and reset are long over.
void checker_init(struct checker *checker, const struct setup *setup, const uint8_t *font_rom,
                  bool cold);

// Takes every change of the host's pins, before the transfer that it may complete. `reading` says
// that the strobe in progress is a read. A host that is right by construction may leave this out.
void checker_pins(struct checker *checker, uint64_t now_ns, uint32_t before, uint32_t after,
                  bool reading);

// Takes the end of every strobe, with RS and R/W as they were. `drops_nibble` says that it begins a
// byte although the last was not finished.
static inline void checker_strobe(struct checker *checker, uint64_t now_ns, uint32_t controls,
                                  bool drops_nibble) {
    struct timing *timing = &checker->timing;
    timing->lone_nibble |= drops_nibble;
    if (timing->first_strobe_ns == COMSEG_NEVER || controls != timing->first_controls) {
        timing->first_strobe_ns = now_ns;
        timing->first_controls = controls;
    }
}

// Takes every transfer. Unless `meaning` is NULL, also names it in the datasheet's terms.
void checker_transfer(struct checker *checker, const comseg_transfer *transfer,
                      char meaning[MEANING_BYTES]);

// checker_strobe() and checker_transfer() together, for a later byte that one strobe wrote.
void checker_write(struct checker *checker, uint64_t now_ns, bool data, uint8_t byte);

// With check=0, all that is wanted of data at once is how long the host must wait after it. A
// follower that gives `data_write_ns` catches up with such writes at its next transfer.
static inline bool checker_passes_data(const struct checker *checker) {
    return checker->log.off && checker->data_write_ns && !checker->advised_ns;
}

// Takes `count` such writes, of which the last came at `now_ns`.
static inline void checker_pass_data(struct checker *checker, uint64_t now_ns, size_t count) {
    checker->busy_until_ns = later_of(checker->busy_until_ns, now_ns + checker->data_write_ns);
    checker->written_ns = now_ns;
    checker->passed_writes += count;
}

// Says that the host may have no more to send. A capture may stop in the middle of anything.
static inline void checker_pause(struct checker *checker, uint64_t now_ns) {
    checker->cut_short =
        checker->recorded && now_ns - checker->now.time_ns < checker->setup->chip->frame_ns;
}

// Says that time has let a frame be shown. This judges the picture, and reports what the host has
// left unfinished; the next transfer withdraws those reports, since it may finish the job.
void checker_shown(struct checker *checker, uint64_t now_ns);

// Says why the screen is blank, if the bus has shown a reason; the next transfer withdraws that.
// Gives true if it has not, and this is the first call since the last transfer.
bool checker_explain(struct checker *checker);

// The same for a display that is on, but has no lit dot.
void checker_explain_empty(struct checker *checker);

// The earliest time at which a correct driver may start its next access.
static inline uint64_t checker_ready_ns(const struct checker *checker) {
    uint64_t ready_ns = later_of(checker->busy_until_ns, checker->recovered_ns);
    if (!checker->advised_ns)
        return ready_ns;
    return later_of(ready_ns,
                    later_of(checker->written_ns, checker->reset_ns) + checker->advised_ns);
}

// Unless the checker started cold, a resolution other than 0 also marks the input as a capture.
void checker_set_resolution(struct checker *checker, uint64_t ns);

// Measures, saves or restores. A restored checker must have been initialised for the same setup.
void checker_code(struct checker *checker, struct codec *codec);

// The rules' names, for --allow. NULL past the last one.
const char *checker_rule_name(size_t index);
bool checker_has_rule(const char *name);

#endif
