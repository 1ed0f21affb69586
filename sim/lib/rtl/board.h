// The circuit around the Verilated design: a clock, a flash, a panel and an external oscillator.
#ifndef SIM_LIB_RTL_BOARD_H
#define SIM_LIB_RTL_BOARD_H

#include "sim/lib/engine.h"
#include "sim/lib/rtl/core_watch.h"
#include "sim/lib/rtl/flash.h"
#include "sim/lib/rtl/image.h"
#include "sim/lib/rtl/panel.h"
#include "sim/lib/rtl/skip.h"
#include "sim/lib/rtl/system.h"
#include "sim/model/clock.h"

enum { CONSOLE_BYTES = 4096, MAX_SAMPLERS = 4 };

// A copy of display RAM from the start of a frame.
struct table_copy {
    uint16_t ram[DISPLAY_WORDS];
    unsigned table;
};

struct board {
    struct verilated *system;
    uint64_t cycle;  // of the last rising edge, from power-on
    uint64_t origin; // the cycle at the device's time 0
    uint64_t extclk_millihz, extclk_phase;
    struct flash flash;
    bool runs_builtin; // firmware

    unsigned sampler_count;
    struct sampler {
        void (*sample)(void *user, uint64_t time_ps);
        void *user;
    } samplers[MAX_SAMPLERS];
    uint64_t sampled_ps;

    struct skipper skipper;

    // What has been seen at the pins.
    unsigned panel_pins, data_pins;
    bool scanning, interrupt, busy;
    uint64_t int_rose, int_period; // cycles
    uint32_t supply, listing;      // those registers
    uint32_t restarts, traps, trap_pc;
    uint64_t restarted[2]; // cycles: the last, and the one before
    uint64_t picture_version;
    bool frame_is_settled, last_frame_settled; // it began with everything on show
    struct panel panel;
    struct table_copy tables[2];
    unsigned last_frames_table; // index

    // What has been seen inside.
    struct core_watch core;
    uint32_t queue_peak;
    uint16_t queue_written;

    // Output that nobody has taken yet. Later characters are dropped when it is full.
    char console[CONSOLE_BYTES];
    unsigned console_in, console_out;

    uint8_t image[IMAGE_BYTES];
};

// Takes the design through reset. `system`, the flash's regions and the oscillator are set.
void board_power_on(struct board *board, const struct setup *setup);

// Simulates up to that cycle, or to the first at which there is an engine_event among `wanted`:
// those of EVENT_FRAME, EVENT_INT, EVENT_CONSOLE, EVENT_PINS and EVENT_READY (as the busy
// flag falls). Returns them.
unsigned board_run(struct board *board, uint64_t last_cycle, unsigned wanted);

void board_set_host_pins(struct board *board, uint32_t levels, uint64_t now_ns);

// Sets one of the design's other inputs.
void board_set_input(struct board *board, uint8_t *input, bool level);

// A COMSEG_PANEL_ bit for each pin.
uint32_t board_panel_levels(const struct verilated *system);

// Where the sequencer's word at `pc` lies in the firmware, whose symbols have the program's labels.
// Only for an address below AT_COMMANDS.
uint32_t board_program_word(const struct board *board, unsigned pc);

// The label in such a symbol, PROGRAM.LABEL, which may be NULL.
const char *program_label(const char *symbol);

// As probe_watch().
void board_watch(struct board *board, struct sampler sampler);

#endif
