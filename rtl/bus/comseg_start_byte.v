// Finds the bytes on a serial bus that has no RS or R/W pin, and sends both in a start byte:
//
//     1 1 1 1 1 R/W RS 0   D7 D6 D5 D4 0 0 0 0   D3 D2 D1 D0 0 0 0 0   D7 D6 ...
//
// The padding keeps five ones in a row out of the data. So they are a start byte wherever they
// fall, and a host that has slipped by any number of clocks is back in step with its next one.
// Firmware could not see to that, since it would get only whole groups of eight bits.
`default_nettype none

module comseg_start_byte (
    input  wire clk_strobe,
    input  wire deselected_i,
    input  wire genuine_i,
    input  wire bit_i,

    // What the bit on the pin is.
    output wire is_rs_o,
    output wire is_data_bit_o,
    output wire is_last_o       // of a byte that is written
);
    localparam [2:0] FIFTH_ONE = 4, RW = 5, RS = 6;

    reg [2:0] start_q;    // bits of a start byte so far, or of what may turn out to be one
    reg [3:0] clocks_q;   // of this byte's sixteen
    reg       writing_q;  // the last start byte said so
    initial {start_q, clocks_q, writing_q} = 0;

    wire starting = start_q > FIFTH_ONE || start_q == FIFTH_ONE && bit_i;

    assign is_rs_o       = start_q == RS;
    assign is_data_bit_o = !clocks_q[2];
    assign is_last_o     = writing_q && &clocks_q && !starting;

    always @(posedge clk_strobe or posedge deselected_i) begin
        if (deselected_i) begin
            start_q   <= 0;
            clocks_q  <= 0;
            writing_q <= 1'b0;
        end else if (genuine_i) begin
            start_q  <= bit_i || starting ? start_q + 1'b1 : 3'd0;
            clocks_q <= start_q > FIFTH_ONE ? 4'd0 : clocks_q + 1'b1;
            if (start_q == RW) writing_q <= !bit_i;
        end
    end
endmodule

`default_nettype wire
