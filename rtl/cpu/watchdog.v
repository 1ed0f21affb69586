// Restarts a core that has trapped, or has not been heard from for four to five slow ticks.
`default_nettype none

module watchdog (
    input  wire clk,
    input  wire rst_i,
    input  wire slow_tick_i,
    input  wire feed_i,
    input  wire trap_i,
    output reg  restart_o,  // pulses
    output reg  core_rst_o
);
    reg [2:0] hungry_q;

    wire restart = !core_rst_o && (trap_i || slow_tick_i && hungry_q[2]);

    always @(posedge clk) begin
        restart_o  <= restart && !rst_i;
        core_rst_o <= restart || restart_o || rst_i;
        if (feed_i || core_rst_o) hungry_q <= 0;
        else if (slow_tick_i) hungry_q <= hungry_q + 1'b1;
    end
endmodule

`default_nettype wire
