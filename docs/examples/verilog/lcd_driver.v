// Sets up an HD44780 on eight wires and writes a line of text, reading the busy flag before each byte.
// Each state lasts one clock cycle, so the clock may be up to 4 MHz.
`timescale 1ns / 1ps

module lcd_driver #(
    parameter [8*16-1:0] TEXT = "Hello, Verilog! "
) (
    input  wire       clock,
    input  wire       reset,
    output reg        rs,
    output reg        rw,
    output reg        e,
    inout  wire [7:0] d,
    output wire       done
);
  localparam [8*4-1:0] INSTRUCTIONS = {
    8'h38,  // eight bits, two lines
    8'h0c,  // display on
    8'h01,  // clear
    8'h06   // step to the right
  };
  localparam [8*20-1:0] BYTES = {INSTRUCTIONS, TEXT};
  localparam [1:0] SET_UP = 0, STROBE = 1, HOLD = 2, NEXT = 3;

  reg [1:0] state;
  reg [4:0] sent;
  reg       busy;

  assign done = sent == 20;
  assign d = rw ? 8'hzz : BYTES[8*(19-sent)+:8];

  always @(posedge clock)
    if (reset) begin
      {state, sent, busy} <= 0;
      {rs, rw, e} <= 3'b010;
    end else if (!done) begin
      state <= state + 1;
      case (state)
        SET_UP: e <= 1;
        STROBE: {e, busy} <= {1'b0, d[7]};
        HOLD:   ;
        NEXT:
        if (!rw) {rs, rw, sent} <= {2'b01, sent + 5'd1};
        else if (!busy) {rs, rw} <= {sent >= 4, 1'b0};
      endcase
    end
endmodule
