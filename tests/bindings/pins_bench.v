// Drives five displays at once by their pins, and holds each to its datasheet's times. It prints
// "all held" at its end. TIMESCALE is any timescale, and NS is a nanosecond in its unit.
`ifndef TIMESCALE
`define TIMESCALE 1ns / 1ps
`define NS 1
`endif
`timescale `TIMESCALE

module pins_bench;
  task automatic pass(input int ns);
    #(ns * 64'd1 * `NS);
  endtask

  task automatic require(input logic holds, input string what);
    if (holds !== 1) $fatal(1, "%s", what);
  endtask

  // ---- Two HD44780s on one bus, with an E each

  reg rs = 0, rw = 0, drives = 0;
  reg [1:0] e = 0;
  reg [7:0] written = 0, got;
  wire [7:0] d = drives ? written : 8'hzz;
  wire [3:0] unused_int;

  comseg_display #(.CHIP("hd44780"), .SET("panel=8x2")) left (
      .rs, .wr(rw), .e(e[0]), .cs(1'b0), .reset(1'b1), .d, .int_o(unused_int[0]));
  comseg_display #(.CHIP("hd44780"), .SET("panel=8x1")) right (
      .rs, .wr(rw), .e(e[1]), .cs(1'b0), .reset(1'b1), .d, .int_o(unused_int[1]));

  task automatic write(input logic [1:0] to, input logic is_data, input logic [7:0] value);
    {rs, rw, drives, written} = {is_data, 2'b01, value};
    pass(40);
    e = to;
    pass(230);
    e = 0;
    pass(270);
  endtask

  task automatic begin_read(input logic is_data);
    {rs, rw, drives} = {is_data, 2'b10};
    pass(40);
    e = 2'b01;
  endtask

  task automatic characters;
    pass(50_000_000);
    write(3, 0, 8'h38);
    pass(40_000);
    write(3, 0, 8'h0c);
    pass(40_000);
    write(3, 0, 8'h01);
    // Clear Display takes 1.52 ms, and BF falls within one long read.
    begin_read(0);
    pass(1_510_000);
    require(d == 8'h80, "BF is not set during Clear Display");
    pass(20_000);
    require(d == 8'h00, "BF has not fallen after Clear Display");
    e = 0;
    pass(500);

    write(1, 1, "L");
    write(2, 1, "R");
    pass(50_000);
    write(1, 1, 8'hb1);
    pass(50_000);
    write(1, 0, 8'h80);
    pass(50_000);
    // tDDR is at most 160 ns, and tDHR at least 5 ns.
    begin_read(1);
    pass(158);
    require(d !== "L", "the data came before tDDR");
    pass(2);
    require(d == "L", "the data had not come after tDDR");
    pass(100);
    e = 0;
    pass(5);
    require(d == "L", "the data was not held for tDHR");
    pass(50_000);
    {rw, drives, written} = {2'b01, 8'h00};
    pass(1);
    require(d == 8'h00, "the chip has not let go of the bus");

    require(left.shows("Lｱ") && !left.shows("R"), "the left text is wrong");
    require(right.shows("R") && !right.shows("L"), "the right text is wrong");
    require(left.violations() == 0 && right.violations() == 0, "a correct host was blamed");
    // Two writes with no wait between them. The second's strobe ends at 51,815,436 ns.
    write(2, 1, "1");
    write(2, 1, "2");
    require(left.violations() == 0 && right.violations() == 1, "a hasty host was not blamed");
    left.snap("left.txt");
    left.snap("left.pbm");
    left.snap("left.png");
  endtask

  // ---- A uPD16681 on its serial bus: one wire, in both directions

  reg stb = 1, sck = 1, sends = 1, sent = 0, reset = 1;
  wire [7:0] serial;
  assign serial[0] = sends ? sent : 1'bz;

  comseg_display #(.CHIP("upd16681"), .SET("bus=serial")) kanji (
      .rs(1'b0), .wr(1'b0), .e(sck), .cs(stb), .reset, .d(serial), .int_o(unused_int[2]));

  task automatic shift(input logic [7:0] value);
    for (int i = 7; i >= 0; i--) begin
      {sck, sent} = {1'b0, value[i]};
      pass(500);
      {sck, got} = {1'b1, got[6:0], serial[0]};
      pass(500);
    end
    pass(2000);
  endtask

  task automatic command(input logic [7:0] value);
    {stb, sends} = 2'b11;
    pass(1000);
    stb = 0;
    pass(1000);
    shift(value);
  endtask

  task automatic serial_bus;
    command(8'h48);  // address 0 of DDRAM
    shift(8'h00);
    shift(8'h05);
    shift(8'hfa);
    command(8'h48);
    shift(8'h00);
    command(8'hb4);  // read
    sends = 0;
    shift(0);
    require(got == 8'h05, "the first serial byte is wrong");
    shift(0);
    require(got == 8'hfa, "the second serial byte is wrong");
    stb = 1;
    require(kanji.violations() == 0, "a correct serial host was blamed");
    // RESET must be low for 50 us.
    pass(1000);
    reset = 0;
    pass(1000);
    reset = 1;
    pass(1);
    require(kanji.violations() == 1, "a short reset was not blamed");
  endtask

  // ---- A backpack, on a bus with pull-ups

  reg scl = 1, sda = 1;
  tri1 [7:0] i2c;
  assign i2c[0] = sda ? 1'bz : 1'b0;

  comseg_display #(.CHIP("hd44780"), .SET("backpack=pcf8574")) packed_lcd (
      .rs(1'b0), .wr(1'b0), .e(scl), .cs(1'b0), .reset(1'b1), .d(i2c), .int_o(unused_int[3]));

  task automatic lines(input logic [1:0] levels);
    {scl, sda} = levels;
    pass(5000);
  endtask

  // A start, the address, and a byte, each with its acknowledgement; then a stop.
  task automatic transfer(input logic [17:0] bits, output logic [17:0] seen);
    lines(2'b10);
    for (int i = 17; i >= 0; i--) begin
      lines({1'b0, sda});
      lines({1'b0, bits[i]});
      lines({1'b1, bits[i]});
      seen[i] = i2c[0];
    end
    lines({1'b0, sda});
    lines(2'b00);
    lines(2'b10);
    lines(2'b11);
  endtask

  task automatic backpack;
    logic [17:0] seen;
    transfer({7'h26, 2'b01, 8'ha8, 1'b1}, seen);
    require(seen == {7'h26, 2'b01, 8'ha8, 1'b1}, "a wrong address was acknowledged");
    transfer({7'h27, 2'b01, 8'ha8, 1'b1}, seen);
    require(seen == {7'h27, 2'b00, 8'ha8, 1'b0}, "the write was not acknowledged");
    transfer({7'h27, 2'b11, 8'hff, 1'b1}, seen);
    require(seen == {7'h27, 2'b10, 8'ha8, 1'b1}, "the port did not read back");
  endtask

  // ---- A GP1128, whose INT pulses with no host at all

  wire interrupt;
  wire [7:0] unused_d;
  comseg_display #(.CHIP("gp1128")) vfd (
      .rs(1'b1), .wr(1'b1), .e(1'b1), .cs(1'b1), .reset(1'b1), .d(unused_d), .int_o(interrupt));

  // It is high for 80 us in every 6.56 ms.
  task automatic pulse;
    @(posedge interrupt) pass(79_900);
    require(interrupt, "INT fell early");
    pass(300);
    require(!interrupt, "INT fell late");
    pass(6_560_000 - 80_300);
    require(!interrupt, "INT rose early");
    pass(200);
    require(interrupt, "INT rose late");
  endtask

  initial begin
    characters();
    serial_bus();
    backpack();
    pulse();
    $display("all held");
    $finish;
  end
endmodule
