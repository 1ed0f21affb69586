// Shifts a row out, highest segment first, with its common as one high bit along the same clock.
`default_nettype none

module row_shifter #(
    parameter PHASE_BITS = 2  // a dot takes 2 ** PHASE_BITS cycles
) (
    input  wire       clk,
    input  wire       stop_i,
    input  wire       start_i,      // pulse, while idle; the row's settings then stay
    output wire       idle_o,

    input  wire [8:0] dots_i,       // in the row; any more are dropped
    input  wire [2:0] skip_i,
    input  wire [2:0] top_bit_i,    // of a cell
    input  wire       msb_first_i,
    input  wire       select_i,
    input  wire [6:0] common_i,

    // A cell passes in a cycle in which both `valid_i` and `ready_o` are high.
    input  wire       valid_i,
    input  wire [7:0] cell_i,
    output wire       ready_o,

    // The data pins change half a dot's time before `shift_o` rises.
    output reg        shift_o,
    output reg        seg_o,
    output reg        com_o
);
    reg [           7:0] cell_q;
    reg [           2:0] bit_q, skip_q;
    reg [           8:0] left_q;
    reg [PHASE_BITS-1:0] phase_q;
    reg                  busy_q;
    reg                  live_q;  // this dot is shifted, not dropped

    wire [8:0] segment = left_q - 1'b1;
    wire       live    = skip_q == 0 && left_q != 0;

    assign ready_o = !busy_q;
    assign idle_o  = !busy_q && !shift_o;

    always @(posedge clk) begin
        shift_o <= busy_q && live_q && phase_q[PHASE_BITS-1];

        if (!busy_q) begin
            busy_q  <= valid_i;
            cell_q  <= cell_i;
            bit_q   <= msb_first_i ? top_bit_i : 3'd0;
            phase_q <= 0;
        end else begin
            phase_q <= phase_q + 1'b1;
            if (phase_q == 0) begin
                live_q <= live;
                seg_o  <= cell_q[bit_q];
                com_o  <= live && select_i && segment == {2'b0, common_i};
                if (live) left_q <= segment;
                if (skip_q != 0) skip_q <= skip_q - 1'b1;
            end
            if (&phase_q) begin
                bit_q  <= msb_first_i ? bit_q - 1'b1 : bit_q + 1'b1;
                busy_q <= bit_q != (msb_first_i ? 3'd0 : top_bit_i);
            end
        end

        if (start_i) begin
            left_q <= dots_i;
            skip_q <= skip_i;
        end
        if (stop_i) busy_q <= 1'b0;
    end
endmodule

`default_nettype wire
