// Restarts the core, and the sequencer with it, when either has stopped working.
//
// A trap restarts it at once. Otherwise the watchdog counts slow ticks (comseg_timebase.v) and
// restarts it at the fifth since it was last fed. Firmware feeds it by looking at the queue, as its
// main loop does at every turn; each tick wakes a sleeping core for that. But it only counts if the
// sequencer has been between two entries since the last time, so a healthy core cannot cover for a
// hung program.
`default_nettype none

module comseg_watchdog (
    input  wire clk,
    input  wire rst_i,
    input  wire slow_tick_i,
    input  wire poll_i,     // firmware looks at the queue
    input  wire moves_i,    // the sequencer is between entries, or not in use
    input  wire feed_i,     // feeds it even if the sequencer is stuck: booting, or a halt
    input  wire trap_i,
    output reg  restart_o,  // pulses
    output reg  core_rst_o
);
    reg [2:0] hungry_q;
    reg       moved_q;

    wire restart = !core_rst_o && (trap_i || slow_tick_i && hungry_q[2]);

    always @(posedge clk) begin
        restart_o  <= restart && !rst_i;
        core_rst_o <= restart || restart_o || rst_i;
        moved_q    <= moves_i || moved_q && !poll_i;
        if (poll_i && moved_q || feed_i || core_rst_o) hungry_q <= 0;
        else if (slow_tick_i) hungry_q <= hungry_q + 1'b1;
    end
endmodule

`default_nettype wire
