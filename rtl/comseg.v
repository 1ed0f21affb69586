// comseg, as a design of your own takes it; docs/porting.md explains each port. These ports stay as
// they are from release to release. The design itself begins in comseg_controller.v.
`default_nettype none
`include "registers.vh"

module comseg #(
    parameter CLOCK_MHZ = 24,      // 24 to 67
    parameter FLASH_HALF_RATE = 0,
    parameter MAIN_RAM_KIB = 64    // or 32, which leaves 28 for firmware
) (
    input  wire        clk,
    input  wire        rst_i,            // synchronous, for four cycles or more
    input  wire        halt_i,           // stops the core and its watchdog, and nothing else

    // The host's bus, in its own time. The board delays all but the strobes and the resets.
    /* verilator lint_off SYNCASYNCNET */  // see comseg_bus_port.v
    input  wire        button_i,
    input  wire        host_reset_n_i,
    input  wire        host_cs_n_i,
    /* verilator lint_on SYNCASYNCNET */
    input  wire        host_wr_i,
    input  wire        host_e_i,
    input  wire        host_rs_i,
    input  wire        host_rw_i,        // the same pin as host_wr_i
    input  wire [ 7:0] host_d_i,
    output wire [ 7:0] host_d_o,
    output wire [ 7:0] host_d_oe_o,
    output wire        host_drive_o,     // for a level shifter: high is outward
    output wire        host_int_o,
    output wire        host_int_oe_o,
    input  wire        ext_clock_i,

    output wire        flash_cs_n_o,     // see comseg_flash_reader.v
    output wire        flash_sck_o,
    output wire        flash_mosi_o,
    input  wire        flash_miso_i,

    // A row is shifted in, highest segment and common first, then latched. M, enable and frame
    // change as the latch rises.
    output wire        panel_shift_o,
    output wire        panel_latch_o,
    output wire        panel_seg_o,
    output wire        panel_com_o,
    output wire        panel_m_o,
    output wire        panel_enable_o,
    output wire        panel_frame_o,
    output wire        panel_contrast_o,

    output wire        busy_o,           // the busy flag, whether or not the chip has one
    output wire        settled_o,        // the frame being fetched shows all that was sent
    output wire        scanning_o,
    output wire        trap_o,
    output wire        restart_o,        // pulses
    output wire        boot_failed_o,
    output wire        fault_o,
    output wire [15:0] lost_writes_o,
    output wire [15:0] late_reads_o,
    output wire [ 7:0] late_rows_o,

    // Writes to the registers that a board or a simulator may add; see registers.map.
    output wire        outboard_write_o, // pulses
    output wire [`REGISTER_INDEX_BITS-1:0] outboard_index_o,
    output wire [31:0] outboard_data_o
);
    /* verilator lint_off PINCONNECTEMPTY */
    comseg_controller #(
        .CLOCK_MHZ      (CLOCK_MHZ),
        .FLASH_HALF_RATE(FLASH_HALF_RATE),
        .MAIN_RAM_KIB   (MAIN_RAM_KIB)
    ) controller (
        .core_clk      (clk),
        .port_clk      (clk),
        .glitches_o    (),
        .heard_write_o (),
        .heard_byte_o  (),
        .heard_read_o  (),
        .heard_status_o(),
        .answering_o   (),
        .*
    );
    /* verilator lint_on PINCONNECTEMPTY */
endmodule

`default_nettype wire
