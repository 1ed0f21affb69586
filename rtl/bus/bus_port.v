// The host bus, as the system clock sees it: queue entries, reads, deselects and resets.
`default_nettype none
`include "registers.vh"

module bus_port (
    input  wire        clk,
    input  wire [13:0] config_i,
    input  wire [23:0] match_i,

    /* verilator lint_off SYNCASYNCNET */  // these are also synchronised, for the other domain
    input  wire        button_i,
    input  wire        reset_n_i,
    input  wire        cs_n_i,
    /* verilator lint_on SYNCASYNCNET */
    input  wire        wr_i,
    input  wire        e_i,
    input  wire        rs_i,
    input  wire        rw_i,
    input  wire [ 7:0] d_i,
    output wire [ 7:0] d_o,
    output wire [ 7:0] d_oe_o,

    // Nothing can hold the host back, so a pulse is all there is.
    output wire        push_o,
    output reg  [10:0] entry_o,      // as REG_QUEUE
    output wire        read_o,       // a data byte has been read
    output wire        reading_o,    // one is being read
    output reg         deselected_o,
    output reg         in_reset_o,

    input  wire [ 7:0] read_data_i,
    input  wire [ 7:0] status_i
);
    // Choosing the strobe makes an edge on it, so the port opens a cycle after that.
    /* verilator lint_off SYNCASYNCNET */
    reg open_q = 1'b0;
    /* verilator lint_on SYNCASYNCNET */
    always @(posedge clk) open_q <= config_i[`BUS_OPEN];

    wire write_toggle, read_toggle, reading, is_data, first;
    wire [7:0] written;

    bus_capture capture (
        .config_i,
        .match_i,
        .reset_i       (!open_q || !reset_n_i || button_i),
        .wr_i,
        .e_i,
        .cs_n_i,
        .rs_i,
        .rw_i,
        .d_i,
        .d_o,
        .d_oe_o,
        .write_toggle_o(write_toggle),
        .byte_o        (written),
        .data_o        (is_data),
        .first_o       (first),
        .read_toggle_o (read_toggle),
        .reading_data_o(reading),
        .read_data_i,
        .status_i
    );

    wire write, reset, button, cs_n;

    event_crossing write_crossing (.clk, .toggle_i(write_toggle), .pulse_o(write));
    event_crossing read_crossing (.clk, .toggle_i(read_toggle), .pulse_o(read_o));
    synchronizer reading_sync (.clk, .async_i(reading), .sync_o(reading_o));
    synchronizer select_sync (.clk, .async_i(cs_n_i), .sync_o(cs_n));
    synchronizer reset_sync (.clk, .async_i(!reset_n_i), .sync_o(reset));
    synchronizer button_sync (.clk, .async_i(button_i), .sync_o(button));

    // Both edges of a reset are entries: the first blanks the display at once, and the second
    // starts the chip's recovery time. A write that has just ended goes first.
    reg  button_q;
    wire marker = !write && in_reset_o != (reset || button);
    initial in_reset_o = 1'b0;

    always @(posedge clk) begin
        // A cycle later than the read that it follows, however the synchronisers fall.
        deselected_o <= cs_n && config_i[`BUS_HAS_SELECT];
        button_q     <= button;
        if (marker) in_reset_o <= !in_reset_o;
    end

    assign push_o = write || marker;

    always @* begin
        entry_o[`QUEUE_BYTE]  = write ? written : {7'b0, button || button_q};
        entry_o[`QUEUE_DATA]  = write && is_data;
        entry_o[`QUEUE_FIRST] = write && first;
        entry_o[`QUEUE_RESET] = !write;
    end
endmodule

`default_nettype wire
