// Saves an ST7920's screen before the first write, between the halves of a byte, and in the instant
// of the last write, whose strobe is still on its way through logic. Reset is left open.
`timescale 1ns / 1ns

module snap_bench;
  reg rs = 0, strobe_n = 1;
  reg [3:0] half = 0;
  wire [7:0] d = {half, 4'h0};

  comseg_display #(.CHIP("st7920"), .SET("bus=4bit init=4bit")) lcd (
      .rs, .wr(1'b0), .e(!strobe_n), .cs(), .reset(), .d, .int_o());

  task automatic write(input logic [3:0] value);
    #100_000 {rs, half} = {1'b1, value};
    #1000 strobe_n = 0;
    #1000 strobe_n = 1;
  endtask

  initial begin
    #50_000_000 lcd.snap("first.txt");
    write(4);
    #1000 lcd.snap("between.txt");
    write(1);
    lcd.snap("last.txt");
    if ($test$plusargs("on")) begin
      write(4);
      write(2);
      #1 $display("%0d violations", lcd.violations());
    end
    $finish;
  end
endmodule
