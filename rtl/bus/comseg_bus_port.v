// The host's bus, as the system clock sees it: queue entries, reads, deselects and resets.
//
//     pins -> bus_capture, on the host's strobes -> toggles -> event_crossing -> pulses
//                 ^              ^
//            ring_filter    RESET and the button, through pulse_filter
//
// A reset is decided once, on the system clock, and only then clears the strobes' side. So a spike
// does nothing to either side, and a true reset reaches both.
`default_nettype none
`include "registers.vh"

module comseg_bus_port #(
    parameter CLOCK_MHZ = 24
) (
    input  wire                   clk,
    input  wire [  `BUS_BITS-1:0] config_i,
    input  wire [`MATCH_BITS-1:0] match_i,

    /* verilator lint_off SYNCASYNCNET */  // these are also synchronised, for the other domain
    input  wire       button_i,
    input  wire       reset_n_i,
    input  wire       cs_n_i,
    /* verilator lint_on SYNCASYNCNET */
    input  wire       wr_i,
    input  wire       e_i,
    input  wire       rs_i,
    input  wire       rw_i,
    input  wire [7:0] d_i,
    output wire [7:0] d_o,
    output wire [7:0] d_oe_o,

    // Nothing can hold the host back, so a pulse is all there is.
    output wire                   push_o,
    output reg  [`ENTRY_BITS-1:0] entry_o,
    output wire                   read_o,     // a data byte has been read
    output wire                   reading_o,  // one is being read
    output reg                    deselected_o,
    output reg                    in_reset_o,
    input  wire                   flushing_i, // the queue is being emptied, so a reset may not end yet
    output wire                   glitch_o,

    // For whoever watches the bus.
    output wire       heard_write_o,   // pulses
    output wire [8:0] heard_byte_o,    // with that: the byte, below a bit that is low for a command
    output wire       answering_o,     // asynchronous; any read is under way
    output wire       heard_status_o,  // asynchronous; it rises for each read of the status

    input  wire [7:0] read_data_i,
    input  wire [7:0] status_i
);
    // ---- A tick of more than 30 ns, which outlasts ringing and a read's hold time

    localparam TICK_CYCLES = 30 * CLOCK_MHZ / 1000 + 1;

    reg  [1:0] phase_q;
    initial phase_q = 0;
    wire       tick = TICK_CYCLES == 1 || phase_q == 0;
    always @(posedge clk) phase_q <= tick ? 2'(TICK_CYCLES - 1) : phase_q - 1'b1;

    // ---- The strobes' side

    /* verilator lint_off SYNCASYNCNET */
    // OPEN, a cycle late: writing REG_BUS can put a false edge on the strobe, which must find the
    // port still shut.
    reg open_q;
    reg entering_q;  // a reset has been seen, and is not yet in the queue
    /* verilator lint_on SYNCASYNCNET */
    initial {open_q, entering_q} = 0;

    // Once the reset is in the queue, its end need not wait for the synchroniser: a host may
    // strobe straight after it.
    wire clear = !open_q || entering_q || in_reset_o && (!reset_n_i || button_i);

    wire write_toggle, read_toggle, reading, is_data, first, strobe, selected, genuine, spent;
    wire [7:0] written, answer, answer_oe;

    comseg_bus_capture capture (
        .config_i,
        .match_i,
        .reset_i       (clear),
        .wr_i,
        .e_i,
        .cs_n_i,
        .rs_i,
        .rw_i,
        .d_i,
        .d_o           (answer),
        .d_oe_o        (answer_oe),
        .strobe_o      (strobe),
        .selected_o    (selected),
        .genuine_i     (genuine),
        .spent_i       (spent),
        .write_toggle_o(write_toggle),
        .byte_o        (written),
        .data_o        (is_data),
        .first_o       (first),
        .read_toggle_o (read_toggle),
        .answering_o,
        .reading_data_o(reading),
        .reading_status_o(heard_status_o),
        .read_data_i,
        .status_i
    );

    comseg_ring_filter ring (
        .clk,
        .tick_i    (tick),
        .enable_i  (config_i[`BUS_DEGLITCH]),
        .strobe_i  (strobe),
        .selected_i(selected),
        .genuine_o (genuine),
        .spent_o   (spent),
        .glitch_o
    );

    // ---- The read's hold time. A copy of the answer stays on the pins for one to two ticks.

    reg [7:0] copy_q;
    reg       copy_wide_q;
    reg [1:0] drove_q;
    initial drove_q = 2'b00;

    // This is only for a parallel bus on which E ends a read by falling.
    wire driving = answer_oe[7];
    wire holding = drove_q != 0 && (!e_i || spent);

    always @(posedge clk) begin
        if (driving) {copy_q, copy_wide_q} <= {answer, answer_oe[0]};
        if (tick) drove_q <= {drove_q[0], driving && config_i[`BUS_READ_HOLD]};
    end

    assign d_o    = holding ? copy_q : answer;
    assign d_oe_o = answer_oe | (drove_q != 0 ? {4'hf, {4{copy_wide_q}}} : 8'h00);

    // ---- Across to the system clock

    wire write, pin_reset, button, cs_n;

    comseg_event_crossing write_crossing (.clk, .toggle_i(write_toggle), .pulse_o(write));
    comseg_event_crossing read_crossing (.clk, .toggle_i(read_toggle), .pulse_o(read_o));
    comseg_synchronizer reading_sync (.clk, .async_i(reading), .sync_o(reading_o));
    comseg_synchronizer select_sync (.clk, .async_i(cs_n_i), .sync_o(cs_n));
    comseg_pulse_filter #(.CLOCK_MHZ(CLOCK_MHZ))
        reset_filter (.clk, .async_i(!reset_n_i), .sync_o(pin_reset)),
        button_filter (.clk, .async_i(button_i), .sync_o(button));

    // Both edges of a reset are entries: the first blanks the display at once, and the second
    // starts the chip's recovery time. A write that has just ended goes first.
    reg  by_button_q;
    initial by_button_q = 1'b0;
    wire held   = pin_reset || button;
    wire marker = !write && (in_reset_o ? !held && !flushing_i : entering_q);
    initial in_reset_o = 1'b0;

    always @(posedge clk) begin
        open_q      <= config_i[`BUS_OPEN];
        entering_q  <= (entering_q || held) && !in_reset_o && !marker;
        by_button_q <= button || by_button_q && (entering_q || in_reset_o);
        if (marker) in_reset_o <= !in_reset_o;
        // Delayed a cycle, so that a deselect never overtakes the read that ended just before it.
        deselected_o <= cs_n != config_i[`BUS_SELECT_HIGH] && config_i[`BUS_HAS_SELECT];
    end

    assign push_o = write || marker;

    // With nothing to give RS, the command is the first byte since select.
    wire marked = config_i[`BUS_HAS_RS] || config_i[`BUS_START_BYTE];
    assign heard_write_o = write;
    assign heard_byte_o  = {marked ? is_data : !first, written};

    always @* begin
        entry_o[`QUEUE_BYTE]  = write ? written : {7'b0, by_button_q};
        entry_o[`QUEUE_DATA]  = write && is_data;
        entry_o[`QUEUE_FIRST] = write && first;
        entry_o[`QUEUE_RESET] = !write;
    end
endmodule

`default_nettype wire
