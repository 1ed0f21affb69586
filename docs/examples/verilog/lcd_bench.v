// Runs lcd_driver against a display, and fails if the text is wrong or the datasheet was broken.
`timescale 1ns / 1ps

module lcd_bench;
  reg clock = 0, reset = 1;
  wire rs, rw, e, done;
  wire [7:0] d;

  always #125 clock <= !clock;

  lcd_driver driver (.clock, .reset, .rs, .rw, .e, .d, .done);

  // The HD44780 has no select, reset or interrupt pin.
  wire unused_int;
  comseg_display #(.CHIP("hd44780"), .SET("panel=16x2")) lcd (
      .rs, .wr(rw), .e, .cs(1'b0), .reset(1'b1), .d, .int_o(unused_int));

  initial begin
    #1000 reset = 0;
    wait (done);
    lcd.snap("screen.png");
    lcd.snap("screen.txt");
    if (!lcd.shows("Hello, Verilog!")) $fatal(1, "the text is wrong");
    if (lcd.violations() != 0) $fatal(1, "the driver broke the datasheet");
    $finish;
  end

  initial begin
    repeat (100) #1_000_000;
    $fatal(1, "the driver has not finished after 100 ms");
  end
endmodule
