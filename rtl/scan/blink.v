// Two blink phases, which change only between frames. A lasts 32 frames. B lasts a number of rows,
// or a period of the external clock.
`default_nettype none
`include "registers.vh"

module blink (
    input  wire        clk,
    input  wire        rst_i,
    input  wire [11:0] config_i,    // WORD_BLINK
    input  wire        frame_i,     // pulses
    input  wire        row_i,
    input  wire        ext_tick_i,
    output wire        phase_a_o,
    output reg         phase_b_o
);
    reg [ 5:0] frames_q;
    reg [10:0] rows_q;
    reg        b_q;

    wire rows_over = row_i && rows_q >= config_i[`BLINK_ROWS];

    assign phase_a_o = frames_q[5];

    always @(posedge clk) begin
        if (frame_i) begin
            frames_q  <= frames_q + 1'b1;
            phase_b_o <= b_q;
        end
        if (row_i) rows_q <= rows_over ? 11'b0 : rows_q + 1'b1;
        if (config_i[`BLINK_EXTERNAL] ? ext_tick_i : rows_over) b_q <= !b_q;
        if (rst_i) begin
            frames_q <= 0;
            rows_q   <= 0;
            b_q      <= 1'b0;
        end
    end
endmodule

`default_nettype wire
