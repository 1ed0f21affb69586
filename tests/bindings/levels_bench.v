// One write and one read of an HD44780, with the fault that +fault=NAME chooses. It has X and Z, so
// it is for Icarus.
`timescale 1ns / 1ns

module levels_bench;
  parameter [8*32-1:0] CHIP = "hd44780", SET = "init=on";  // wider than their text
  reg rs, rw, e;
  reg [7:0] written;
  wire [7:0] d = written;
  reg [8*16-1:0] fault = 0;

  comseg_display #(.CHIP(CHIP), .SET(SET)) lcd (.rs, .wr(rw), .e, .cs(), .reset(), .d, .int_o());

  initial begin
    if (!$value$plusargs("fault=%s", fault)) fault = "none";
    #100 {rs, rw, e} = {2'b10, fault == "e-never" ? 1'bz : 1'b0};
    #49_999_900 written = "A";
    if (fault == "e-x") e = 1'bx;
    if (fault == "e-z") e = 1'bz;
    if (fault == "rs-x") rs = 1'bx;
    if (fault == "d-x") written[6] = 1'bx;
    if (fault == "d-z") written[3:0] = 4'hz;
    if (fault != "e-never") begin
      #1000 e = 1;
      #1000 e = 0;
      if (fault == "none" && !lcd.shows("A")) $fatal(1, "a look in that instant missed the write");
      // A glitch of no width, as logic makes, is no strobe.
      #1000 e = 1;
      #0 e = 0;
      #100_000 {rs, rw} = 2'b01;
      if (fault != "contention") written = 8'hzz;
      #1000 e = 1;
      #1000 e = 0;
    end
    #1000 lcd.snap(fault == "no-folder" ? "absent/x.txt" : fault == "jpeg" ? "x.jpg" : "-");
    $display("%0d violations", lcd.violations());
  end
endmodule
