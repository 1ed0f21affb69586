// The top of the fast model. Verilator works out all logic that hangs on a top-level input at every
// evaluation, and needs two evaluations for a clock cycle. So here each change of `cycle_i` is a
// whole cycle, and the pins that logic hangs on are taken only when `take_i` changes.
`default_nettype none

module harness (
    input wire       cycle_i,
    input wire       core_rests_i,  // leaves a part out of the cycle; see skip.c
    input wire       port_rests_i,
    input wire       rst_i,
    input wire       ext_clock_i,
    input wire       flash_miso_i,

    input wire       take_i,
    input wire       halt_i,
    input wire       button_i,
    input wire       host_reset_n_i,
    input wire       host_cs_n_i,
    input wire       host_wr_i,
    input wire       host_e_i,
    input wire       host_rs_i,
    input wire       host_rw_i,
    input wire [7:0] host_d_i
);
    reg  cycled_q = 1'b0;
    wire clk = cycle_i != cycled_q;
    always @(posedge clk) cycled_q <= cycle_i;

    reg halt_q, button_q, reset_n_q, cs_n_q, wr_q, e_q, rs_q, rw_q;
    reg [7:0] d_q;
    always @(posedge take_i or negedge take_i)
        {halt_q, button_q, reset_n_q, cs_n_q, wr_q, e_q, rs_q, rw_q, d_q} <=
            {halt_i, button_i, host_reset_n_i, host_cs_n_i, host_wr_i, host_e_i, host_rs_i,
             host_rw_i, host_d_i};

    /* verilator lint_off PINMISSING */  // system.vlt makes the outputs readable where they are
    comseg_controller comseg (
        .clk,
        .core_clk      (clk && !core_rests_i),
        .port_clk      (clk && !port_rests_i),
        .rst_i,
        .ext_clock_i,
        .flash_miso_i,
        .halt_i        (halt_q),
        .button_i      (button_q),
        .host_reset_n_i(reset_n_q),
        .host_cs_n_i   (cs_n_q),
        .host_wr_i     (wr_q),
        .host_e_i      (e_q),
        .host_rs_i     (rs_q),
        .host_rw_i     (rw_q),
        .host_d_i      (d_q)
    );
    /* verilator lint_on PINMISSING */
endmodule

`default_nettype wire
