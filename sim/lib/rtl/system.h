// The Verilated design, for C: its ports as pointers, and a function that lets it settle.
#ifndef SIM_LIB_RTL_SYSTEM_H
#define SIM_LIB_RTL_SYSTEM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// The ports of rtl/comseg_controller.v.
// clang-format off
#define SYSTEM_INPUTS(BYTE)                                                                        \
    BYTE(rst_i) BYTE(halt_i) BYTE(button_i) BYTE(ext_clock_i) BYTE(flash_miso_i)                   \
    BYTE(host_reset_n_i) BYTE(host_cs_n_i) BYTE(host_wr_i) BYTE(host_e_i) BYTE(host_rs_i)          \
    BYTE(host_rw_i) BYTE(host_d_i)
#define SYSTEM_OUTPUTS(BYTE, SHORT, WORD)                                                          \
    BYTE(host_d_o) BYTE(host_d_oe_o) BYTE(host_drive_o) BYTE(host_int_o) BYTE(host_int_oe_o)       \
    BYTE(flash_cs_n_o) BYTE(flash_sck_o) BYTE(flash_mosi_o)                                        \
    BYTE(panel_shift_o) BYTE(panel_latch_o) BYTE(panel_seg_o) BYTE(panel_com_o) BYTE(panel_m_o)    \
    BYTE(panel_enable_o) BYTE(panel_frame_o) BYTE(panel_contrast_o)                                \
    BYTE(busy_o) BYTE(settled_o) BYTE(scanning_o) BYTE(trap_o) BYTE(restart_o)                     \
    BYTE(boot_failed_o) BYTE(fault_o) SHORT(lost_writes_o) SHORT(late_reads_o) BYTE(late_rows_o)   \
    SHORT(glitches_o) BYTE(outboard_write_o) BYTE(outboard_index_o) WORD(outboard_data_o)
// clang-format on

#define SYSTEM_BYTE_PORT(name) uint8_t *name;
#define SYSTEM_SHORT_PORT(name) uint16_t *name;
#define SYSTEM_WORD_PORT(name) uint32_t *name;

// A signal inside the design. Its value is in the smallest of 1, 2, 4 or 8 bytes that holds it.
struct probe {
    const char *scope; // such as "comseg.scan.fetch"
    const char *name;
    unsigned bits;
    const void *value;
};

struct verilated {
    uint8_t *clk;                     // the fast model's is never seen to fall
    uint8_t *core_rests, *port_rests; // only the fast model has them; see harness.v
    SYSTEM_INPUTS(SYSTEM_BYTE_PORT)
    SYSTEM_OUTPUTS(SYSTEM_BYTE_PORT, SYSTEM_SHORT_PORT, SYSTEM_WORD_PORT)

    // For a trap's address, and for naming the glyphs that the panel pins have drawn.
    const uint32_t *program_counter;
    const uint16_t *display_ram;
    const uint8_t *shown_table;
    // For counting writes that come too early, and for a trace of the sequencer.
    const uint8_t *port_open, *sequencer_live;
    const uint16_t *sequencer_pc;
    // For a firmware's bugs, and for costs.
    const uint32_t *memory_address, *core_registers;
    const uint8_t *memory_valid, *memory_fetches, *memory_lanes;
    const uint16_t *queue_write, *queue_read, *core_entry;
    const uint8_t *queue_fetched, *queue_valid, *core_polls, *core_asleep;

    const struct probe *probes; // in order of scope; none in the fast model
    size_t probe_count;

    // All that the model holds, as bytes. Some of them are pointers.
    const void *state;
    size_t state_size;

    // A signal that system.vlt names. `scope` is a path below the controller, such as
    // ".scan.timer".
    void *(*find)(struct verilated *system, const char *scope, const char *name);
    void (*eval)(struct verilated *system);  // after inputs have changed between clock edges
    void (*cycle)(struct verilated *system); // a clock cycle; NULL if `clk` is to be driven
    void (*destroy)(struct verilated *system);
};

// The design is built twice: for speed, and with every signal readable. All that it does not
// initialise starts as junk from `seed`, which is not 0. NULL if out of memory.
struct verilated *fast_system_create(int seed);
struct verilated *probed_system_create(int seed);

#ifdef __cplusplus
}
#endif

#endif
