// A display for a testbench: any of comseg's chips, with the checker watching its pins.
// docs/verilog.md is the manual. The work is done in C, through DPI in Verilator and VPI in Icarus.

`ifdef VERILATOR
  `define COMSEG_CALL(name) comseg_hdl_``name
  `ifdef VERILATOR_TIMING
    `define COMSEG_TIMED
  `endif
`else
  `define COMSEG_CALL(name) $comseg_hdl_``name
  `define COMSEG_TIMED
`endif

module comseg_display #(
    parameter CHIP = "",
    parameter SET  = ""   // such as "bus=4bit panel=20x4"
) (
    // Electrical levels. Those that this chip and bus lack are ignored.
    input  wire       rs,     // also C/D
    input  wire       wr,     // also R/W
    input  wire       e,      // also /RD, SCK and SCL
    input  wire       cs,     // also STB
    input  wire       reset,
    inout  wire [7:0] d,      // serial data is on d[0]
    output wire       int_o
);
  timeunit 1ns;
  timeprecision 1ns;

`ifdef VERILATOR
  // Inlined, this module's delays would be taken in its parent's time unit.
  /* verilator no_inline_module */
  // There is no Z to tell an open port by.
  pullup (reset);
  import "DPI-C" function int comseg_hdl_open(string name, string chip, string settings, int timed);
  import "DPI-C" function int comseg_hdl_step(int number, longint now_ns, int levels, int unknown);
  import "DPI-C" function int comseg_hdl_wait(int number);
  import "DPI-C" function int comseg_hdl_snap(int number, longint now_ns, string path);
  import "DPI-C" function int comseg_hdl_shows(int number, longint now_ns, string text);
  import "DPI-C" function int comseg_hdl_violations(int number, longint now_ns);
  import "DPI-C" function int comseg_hdl_finish(int number, longint now_ns);
`endif

`ifdef COMSEG_TIMED
  localparam int TIMED = 1;
`else
  localparam int TIMED = 0;
`endif

`ifdef VERILATOR
  int number = comseg_hdl_open($sformatf("%m"), CHIP, SET, TIMED);
`else
  // A parameter that is wider than its text begins with zeros, where VPI would take it to end.
  logic [8*1024-1:0] chip = CHIP, settings = SET;
  int number = $comseg_hdl_open($sformatf("%m"), chip, settings, TIMED);
`endif

  // ---- The pins, in the order of <comseg.h>

  localparam int INT = 13, DRIVEN = 16, NOT_VALID = 31;
  int outputs = 0;

  // With no X, as in Verilator, a read that comes too early gets the wrong data instead.
`ifdef VERILATOR
  wire [7:0] not_valid = ~outputs[7:0];
`else
  wire [7:0] not_valid = 8'hxx;
`endif
  wire [7:0] data = outputs[NOT_VALID] ? not_valid : outputs[7:0];

  for (genvar i = 0; i < 8; i = i + 1) begin : drivers
    assign d[i] = outputs[DRIVEN+i] ? data[i] : 1'bz;
  end
  assign int_o = outputs[DRIVEN+INT] ? outputs[INT] : 1'bz;

  function int step();
    logic [12:0] pins;
    pins = {reset, cs, e, wr, rs, d};
`ifdef VERILATOR
    return comseg_hdl_step(number, $time, int'(pins), 0);
`else
    return $comseg_hdl_step(number, $time, pins, pins);
`endif
  endfunction

  initial if (number == 0) $fatal(1, "CHIP or SET is wrong");

`ifdef COMSEG_TIMED
  // An alarm cannot be called off, so each has a time of its own, and a needless one does no harm.
  longint alarm = 0, next_alarm = 0, delay;
  /* verilator lint_off BLKSEQ */
  always begin
    outputs = step();
    delay   = longint'(`COMSEG_CALL(wait)(number));
    if (delay != 0 && (next_alarm <= $time || $time + delay < next_alarm)) begin
      next_alarm = $time + delay;
      alarm <= #(delay) next_alarm;
    end
    @(reset, cs, e, wr, rs, d, alarm);
  end
  /* verilator lint_on BLKSEQ */
`else
  always @(reset, cs, e, wr, rs, d) outputs <= step();
`endif

  // ---- For the bench. These take no simulation time. Each steps first, since its caller may
  // have only just moved a pin.

  // Saves the screen as .txt, .png or .pbm; "-" prints its text.
  task automatic snap(input string path);
    int unused = step();
    if (`COMSEG_CALL(snap)(number, $time, path) == 0) $fatal(1, "no screen was saved");
  endtask

  // Whether a line of the screen contains this text.
  function automatic bit shows(input string text);
    int unused = step();
    return `COMSEG_CALL(shows)(number, $time, text) != 0;
  endfunction

  // How often the host has broken the datasheet.
  function automatic int violations();
    int unused = step();
    return `COMSEG_CALL(violations)(number, $time);
  endfunction

  int unused_count;
  final begin
    unused_count = step();
    unused_count = `COMSEG_CALL(finish)(number, $time);
  end
endmodule

`undef COMSEG_CALL
`undef COMSEG_TIMED
