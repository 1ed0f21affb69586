// What every board has, so that a board's own top is only its clock and its vendor's cells.
//
//     host pads -> delay lines -> comseg -> panel pins -> viewer -> serial line
//                                       -> fault -> alarm light
`default_nettype none
`include "registers.vh"

module comseg_board #(
    parameter CLOCK_MHZ = 24,
    parameter FLASH_HALF_RATE = 0,
    parameter MAIN_RAM_KIB = 64,
    parameter HOST_DELAY_STAGES = 2  // enough for the hold margin that `make bitstream` checks
) (
    input wire clk,
    input wire rst_i,
    input wire button_i,

    // Pads.
    inout  wire [7:0] host_d_io,
    input  wire       host_rs_i,
    input  wire       host_wr_i,
    input  wire       host_e_i,
    input  wire       host_cs_n_i,
    input  wire       host_reset_n_i,
    output wire       host_int_o,
    output wire       host_drive_o,
    input  wire       ext_clock_i,
    output wire       uart_tx_o,

    // As on the controller.
    output wire        flash_cs_n_o,
    output wire        flash_sck_o,
    output wire        flash_mosi_o,
    input  wire        flash_miso_i,
    output wire        panel_shift_o,
    output wire        panel_latch_o,
    output wire        panel_seg_o,
    output wire        panel_com_o,
    output wire        panel_m_o,
    output wire        panel_enable_o,
    output wire        panel_frame_o,
    output wire        panel_contrast_o,
    output wire        busy_o,
    output wire        scanning_o,
    output wire        outboard_write_o,
    output wire [`REGISTER_INDEX_BITS-1:0] outboard_index_o,
    output wire [31:0] outboard_data_o,

    output wire slow_tick_o,  // see comseg_board_ticks.v
    output wire alarm_o,      // on after a fault; blinks if there is nothing fit to run
    output wire wink_o        // on for a moment in each second, while firmware runs
);
    if (HOST_DELAY_STAGES < 0 || HOST_DELAY_STAGES > 16) begin : bad_stages
        comseg_needs_HOST_DELAY_STAGES_from_0_to_16 stop ();
    end

    // A strobe reaches its flip-flops later than a plain input does, and a host holds its data for
    // as little as 10 ns. So all that a strobe captures is delayed on purpose. Data has the least
    // logic before its flip-flops, and gets one stage more; D0, which a start byte takes as it is,
    // gets two.
    wire [10:0] captured = {host_cs_n_i, host_rs_i, host_wr_i, host_d_io};
    wire [10:0] delayed;

    for (genvar i = 0; i < 11; i = i + 1) begin : hold
        comseg_delay_line #(
            .STAGES(HOST_DELAY_STAGES + (i == 0 ? 2 : i < 8 ? 1 : 0))
        ) line (
            .in_i (captured[i]),
            .out_o(delayed[i])
        );
    end

    wire [7:0] host_d, host_d_oe;
    wire host_int, host_int_oe;

    for (genvar i = 0; i < 8; i = i + 1) begin : data_pad
        assign host_d_io[i] = host_d_oe[i] ? host_d[i] : 1'bz;
    end
    assign host_int_o = host_int_oe ? host_int : 1'bz;

    wire [15:0] lost_writes, late_reads, glitches;
    wire [7:0] late_rows;
    wire [8:0] heard_byte;
    wire fault, boot_failed, heard_write, heard_read, heard_status, answering;

    /* verilator lint_off PINCONNECTEMPTY */
    comseg_controller #(
        .CLOCK_MHZ      (CLOCK_MHZ),
        .FLASH_HALF_RATE(FLASH_HALF_RATE),
        .MAIN_RAM_KIB   (MAIN_RAM_KIB)
    ) controller (
        .clk,
        .core_clk     (clk),
        .port_clk     (clk),
        .rst_i,
        .button_i,
        .halt_i       (1'b0),
        .host_wr_i,
        .host_e_i,
        .host_reset_n_i,
        .host_cs_n_i  (delayed[10]),
        .host_rs_i    (delayed[9]),
        .host_rw_i    (delayed[8]),
        .host_d_i     (delayed[7:0]),
        .host_d_o     (host_d),
        .host_d_oe_o  (host_d_oe),
        .host_drive_o,
        .host_int_o   (host_int),
        .host_int_oe_o(host_int_oe),
        .ext_clock_i,
        .flash_cs_n_o,
        .flash_sck_o,
        .flash_mosi_o,
        .flash_miso_i,
        .panel_shift_o,
        .panel_latch_o,
        .panel_seg_o,
        .panel_com_o,
        .panel_m_o,
        .panel_enable_o,
        .panel_frame_o,
        .panel_contrast_o,
        .busy_o,
        .settled_o    (),
        .scanning_o,
        .trap_o       (),
        .restart_o    (),
        .boot_failed_o(boot_failed),
        .fault_o      (fault),
        .lost_writes_o(lost_writes),
        .late_reads_o (late_reads),
        .late_rows_o  (late_rows),
        .glitches_o   (glitches),
        .heard_write_o(heard_write),
        .heard_byte_o (heard_byte),
        .heard_read_o (heard_read),
        .heard_status_o(heard_status),
        .answering_o  (answering),
        .outboard_write_o,
        .outboard_index_o,
        .outboard_data_o
    );
    /* verilator lint_on PINCONNECTEMPTY */

    wire us_tick, blink, wink;

    comseg_board_ticks #(
        .CLOCK_MHZ(CLOCK_MHZ)
    ) ticks (
        .clk,
        .rst_i,
        .us_tick_o(us_tick),
        .slow_tick_o,
        .blink_o  (blink),
        .wink_o   (wink)
    );

    assign alarm_o = boot_failed ? blink : fault;
    assign wink_o  = wink && !boot_failed;

    // The viewer takes the delayed lines where it can, to leave the pads' own nets alone.
    wire [12:0] pins =
        {host_reset_n_i, delayed[10], host_e_i, delayed[8], delayed[9], delayed[7:0]};

    comseg_viewer viewer (
        .clk,
        .rst_i,
        .us_tick_i       (us_tick),
        .slow_tick_i     (slow_tick_o),
        .panel_shift_i   (panel_shift_o),
        .panel_latch_i   (panel_latch_o),
        .panel_seg_i     (panel_seg_o),
        .panel_com_i     (panel_com_o),
        .panel_m_i       (panel_m_o),
        .panel_enable_i  (panel_enable_o),
        .panel_frame_i   (panel_frame_o),
        .host_pins_i     (pins),
        .answering_i     (answering),
        .heard_write_i   (heard_write),
        .heard_byte_i    (heard_byte),
        .heard_read_i    (heard_read),
        .heard_status_i  (heard_status),
        .glitches_i      (glitches),
        .lost_writes_i   (lost_writes),
        .late_reads_i    (late_reads),
        .late_rows_i     (late_rows),
        .fault_i         (fault),
        .boot_failed_i   (boot_failed),
        .outboard_write_i(outboard_write_o),
        .outboard_index_i(outboard_index_o),
        .outboard_data_i (outboard_data_o),
        .tx_o            (uart_tx_o)
    );
endmodule

`default_nettype wire
