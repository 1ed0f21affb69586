// The rtl engine's baseline: PicoRV32 as the design configures it, with 8 KiB of RAM and nothing
// else, in a loop that loads a word and stores a byte.
`default_nettype none

module bare_core (
    input  wire        clk,
    input  wire        rst_i,
    output wire [31:0] counted_o
);
    wire next_read, next_write;
    wire [31:0] next_address, next_data;
    wire [3:0] next_lanes;
    reg [31:0] ram[0:2047];
    reg [31:0] data_q;

    initial begin
        ram[0] = 32'h10002083;  // lw   x1, 256(x0)
        ram[1] = 32'h00108093;  // addi x1, x1, 1
        ram[2] = 32'h10102023;  // sw   x1, 256(x0)
        ram[3] = 32'h10100223;  // sb   x1, 260(x0)
        ram[4] = 32'hff1ff06f;  // j    0
    end

    integer lane;
    always @(posedge clk) begin
        if (next_read) data_q <= ram[next_address[12:2]];
        if (next_write)
            for (lane = 0; lane < 4; lane = lane + 1)
                if (next_lanes[lane]) ram[next_address[12:2]][8*lane+:8] <= next_data[8*lane+:8];
    end

    assign counted_o = ram[64];

    /* verilator lint_off PINMISSING */
    picorv32 #(
        .ENABLE_COUNTERS  (0),
        .ENABLE_COUNTERS64(0),
        .BARREL_SHIFTER   (1)
    ) core (
        .clk,
        .resetn      (!rst_i),
        .mem_ready   (1'b1),
        .mem_rdata   (data_q),
        .mem_la_read (next_read),
        .mem_la_write(next_write),
        .mem_la_addr (next_address),
        .mem_la_wdata(next_data),
        .mem_la_wstrb(next_lanes),
        .pcpi_wr     (1'b0),
        .pcpi_rd     (32'b0),
        .pcpi_wait   (1'b0),
        .pcpi_ready  (1'b0),
        .irq         (32'b0)
    );
    /* verilator lint_on PINMISSING */
endmodule

`default_nettype wire
