// COM/SEG timing: latches each row when its time comes, alternates the polarity, and dims. If rows
// stop coming it turns the drivers off, since a row left on would put DC across the glass.
`default_nettype none
`include "registers.vh"

module row_timer #(
    parameter [31:0] LEAD_TICKS = 768  // left of a lingering row when the next is asked for
) (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        run_i,
    input  wire        slow_tick_i,
    input  wire        ext_tick_i,
    output reg         stop_o,       // abandon the frame; a new one starts when this falls
    output wire        scanning_o,

    // The next row, whose shifting began at `start_i`, and its frame's header.
    input  wire        start_i,
    input  wire        shifted_i,
    input  wire        first_row_i,
    input  wire        int_i,
    input  wire        linger_i,
    input  wire [15:0] time_i,
    input  wire [10:0] glass_i,
    input  wire [11:0] dim_i,
    output reg         next_row_o,   // pulse: that row is on show, so fetch another
    output wire        late_row_o,   // pulse: it was not there in time, so the last one stays on

    output reg         latch_o,
    output reg         m_o,
    output reg         enable_o,
    output reg         frame_o,
    output reg         int_o
);
    reg [17:0] ticks_q;     // left in this row, less one
    reg        due_q;       // that is 0
    reg        timing_q;    // the first row also waits a period, which proves that the clock runs
    reg        external_q;
    reg        fetching_q;  // a row has started and is not yet latched
    reg        lingering_q;
    reg        overdue_q;
    reg        quiet_q;     // no latch since the last slow tick
    reg        stalled_q;
    reg [ 6:0] polarity_rows_q;

    wire tick    = ext_tick_i || !external_q;
    wire ready   = fetching_q && shifted_i;
    wire expired = timing_q && due_q && tick;
    wire latch   = expired && ready && !stop_o;
    wire reload  = latch || ready && !timing_q;
    wire stall   = slow_tick_i && quiet_q;

    wire [6:0] polarity_rows = glass_i[`GLASS_POLARITY_ROWS];
    wire       alternate     = polarity_rows == 0 ? first_row_i : polarity_rows_q >= polarity_rows;

    assign late_row_o = expired && !ready && !overdue_q;
    assign scanning_o = run_i && !stalled_q;

    always @(posedge clk) begin
        stop_o      <= rst_i || !run_i || stall;
        next_row_o  <= 1'b0;
        overdue_q   <= expired && !ready || overdue_q && !reload;
        quiet_q     <= (slow_tick_i || quiet_q) && !latch;
        stalled_q   <= stall || stalled_q && !latch && run_i && glass_i[`GLASS_EXT_CLOCK];

        if (reload) begin
            ticks_q    <= {glass_i[`GLASS_PERIOD_HIGH], time_i[`TIME_PERIOD_LOW]};
            external_q <= glass_i[`GLASS_EXT_CLOCK];
            due_q      <= 1'b0;
            timing_q   <= 1'b1;
        end else if (tick && !due_q) begin
            ticks_q <= ticks_q - 1'b1;
            due_q   <= ticks_q == 1;
            if (ticks_q == {6'b0, dim_i}) enable_o <= 1'b0;
        end

        if (lingering_q && ticks_q < LEAD_TICKS[17:0]) begin
            lingering_q <= 1'b0;
            next_row_o  <= 1'b1;
        end
        if (start_i) begin
            fetching_q <= 1'b1;
            latch_o    <= 1'b0;
        end
        if (latch) begin
            fetching_q      <= 1'b0;
            lingering_q     <= linger_i;
            next_row_o      <= !linger_i;
            latch_o         <= 1'b1;
            enable_o        <= glass_i[`GLASS_ENABLE];
            frame_o         <= first_row_i;
            int_o           <= int_i;
            m_o             <= m_o ^ alternate;
            polarity_rows_q <= alternate ? 7'd1 : polarity_rows_q + 1'b1;
        end

        if (stop_o) begin
            timing_q    <= 1'b0;
            fetching_q  <= 1'b0;
            lingering_q <= 1'b0;
            next_row_o  <= 1'b0;
            quiet_q     <= 1'b0;
            latch_o     <= 1'b0;
            enable_o    <= 1'b0;
            frame_o     <= 1'b0;
            int_o       <= 1'b0;
        end
        if (rst_i) begin
            m_o             <= 1'b0;
            polarity_rows_q <= 0;
        end
    end
endmodule

`default_nettype wire
