// Tracks how far behind the host the device is. Each write sets it back, and it catches up in
// three steps:
//
//     step                  when                                      until then
//     the port is right     every entry has been taken and carried    a read is late
//                           out, by the sequencer or else the core
//     the core is done      firmware has come for an entry, and       the busy flag is set
//                           there is none in either queue
//     the tables are right  firmware has then written REG_SETTLED     `painted_o` is low
//
// Without the sequencer, the first two are the same moment. The busy flag is also held for as long
// as the chip's datasheet gives the last command, which firmware says in `hold_us_i`.
//
// When the port is right, it is told to refresh the byte that it keeps ready for a read. A read is
// late if it ends before that byte is there, or if the byte changed under it. A read that merely
// begins early is not: the uPD16681's first read begins 260 ns after the command that asks for it.
`default_nettype none
`include "registers.vh"

module comseg_busy_flag (
    input  wire                            clk,
    input  wire                            rst_i,
    input  wire                            microsecond_i,
    input  wire [`STATUS_HOLD_US_BITS-1:0] hold_us_i,

    // The host.
    input  wire push_i,
    input  wire read_i,       // a data read has ended
    input  wire reading_i,    // one is under way
    input  wire serial_i,
    input  wire dummy_i,      // its byte does not matter

    // The three steps.
    input  wire port_done_i,
    input  wire core_done_i,
    input  wire painted_i,

    output wire refresh_o,
    input  wire changed_i,    // the refresh has brought a different byte

    output reg  busy_o,
    output wire late_read_o,
    output reg  all_seen_o,   // the core was done, and the host has made no access since
    output reg  painted_o
);
    // ---- Reads. Both delays are three cycles, since the host's pins are seen up to that late.

    reg       port_behind_q;
    reg [2:0] was_behind_q;
    reg [1:0] was_changed_q;
    // The byte has changed during this read. A serial host counts as reading for as long as it
    // pauses before a byte, and takes it only then, so there this is forgotten after 1 to 2 us.
    reg [1:0] spoiled_q;

    wire stale = port_behind_q || was_behind_q != 0;

    assign refresh_o   = port_behind_q && port_done_i;
    assign late_read_o = read_i && !dummy_i && (stale || spoiled_q[0]);

    always @(posedge clk) begin
        port_behind_q <= rst_i || push_i || port_behind_q && !port_done_i;
        was_behind_q  <= {was_behind_q[1:0], port_behind_q};
        was_changed_q <= {was_changed_q[0], changed_i};
        if (rst_i || push_i || read_i) spoiled_q <= 2'b00;
        else if (reading_i && (changed_i || was_changed_q != 0)) spoiled_q <= 2'b11;
        else if (serial_i && microsecond_i) spoiled_q <= spoiled_q >> 1;
    end

    // ---- The busy flag

    reg                            core_behind_q;
    reg [`STATUS_HOLD_US_BITS-1:0] age_us_q;  // since the last access, while it matters

    wire access = rst_i || push_i || read_i;

    always @(posedge clk) begin
        core_behind_q <= rst_i || push_i || core_behind_q && !core_done_i;
        busy_o        <= push_i || stale || core_behind_q || age_us_q < hold_us_i;
        if (access) age_us_q <= 0;
        else if (microsecond_i && busy_o) age_us_q <= age_us_q + 1'b1;
    end

    // ---- The picture. Firmware's REG_SETTLED speaks of what it saw when it last looked at the
    // queue, so it is ignored if the host has made an access since.

    always @(posedge clk) begin
        all_seen_o <= !access && (all_seen_o || core_done_i);
        painted_o  <= !access && (painted_o || painted_i && all_seen_o);
    end
endmodule

`default_nettype wire
