// Proves the clock crossings of bus_port from its ports alone: every write and every data read is
// handed over once, at the third system clock edge after its strobe, and a write with its byte.
// The system clock and the strobes move at unrelated steps of the solver's own clock. Nibbles and
// serial bits are left out; they cross by the same toggles once they make a byte. So is ringing.
`default_nettype none
`include "registers.vh"

module bus_port_proof (
    input wire       clk,
    input wire       wr, e, cs_n, rs, rw,
    input wire [7:0] d
);
    (* anyconst *) reg [`BUS_BITS-1:0] bus;

    wire push, read;
    wire [`ENTRY_BITS-1:0] entry;

    comseg_bus_port port (
        .clk, .config_i(bus), .match_i(24'b0), .button_i(1'b0), .reset_n_i(1'b1), .cs_n_i(cs_n),
        .wr_i(wr), .e_i(e), .rs_i(rs), .rw_i(rw), .d_i(d), .push_o(push), .entry_o(entry),
        .flushing_i(1'b0), .read_o(read), .read_data_i(8'b0), .status_i(8'b0)
    );

    reg        started = 1'b0;
    reg [ 1:0] was_clk;
    reg        was_wr, was_e, was_selected, was_data, was_rw, was_push, was_read;
    reg [ 7:0] was_d;
    reg [`ENTRY_BITS-1:0] was_entry;

    wire clock_edge = started && clk && !was_clk[0];
    wire e_ends     = started && e != was_e && e != bus[`BUS_E_FALLING];
    wire wr_ends    = started && wr && !was_wr && bus[`BUS_WR_STROBE];
    wire write_ends = was_selected && (bus[`BUS_WR_STROBE] ? wr_ends : e_ends && !was_rw);
    wire read_ends  = was_selected && was_data && e_ends && (bus[`BUS_WR_STROBE] || was_rw);

    reg [1:0] edges = 0;  // since the last strobe, up to three
    reg       write_owed = 1'b0, read_owed = 1'b0;
    reg [8:0] owed;

    always @($global_clock) begin
        started      <= 1'b1;
        was_clk      <= {was_clk[0], clk};
        was_selected <= !(bus[`BUS_HAS_SELECT] && cs_n != bus[`BUS_SELECT_HIGH]);
        was_data     <= !bus[`BUS_HAS_RS] || rs != bus[`BUS_RS_INVERT];
        {was_wr, was_e, was_rw, was_d} <= {wr, e, rw, d};
        {was_push, was_read, was_entry} <= {push, read, entry};

        if (e_ends || wr_ends) begin
            edges      <= 0;
            write_owed <= write_ends;
            read_owed  <= read_ends;
            owed       <= {was_data, was_d};
        end else if (clock_edge && edges != 3) begin
            edges <= edges + 1'b1;
        end
    end

    always @* begin
        assume (bus[`BUS_OPEN] && !(bus[`BUS_WR_STROBE] && bus[`BUS_E_FALLING]));
        assume (!(bus[`BUS_SERIAL] || bus[`BUS_NARROW] || bus[`BUS_MATCH_TURNS]
                  || bus[`BUS_MATCH_WIDTH] || bus[`BUS_DEGLITCH] || bus[`BUS_START_BYTE]));
        assume (was_clk != {2{clk}});                              // the clock does not stop
        if (e_ends || wr_ends) assume (edges + clock_edge >= 3);  // 125 ns at 24 MHz

        if (clock_edge) begin
            assert (was_push == (write_owed && edges == 2));
            assert (was_read == (read_owed && edges == 2));
            if (was_push) assert ({was_entry[`QUEUE_DATA], was_entry[`QUEUE_BYTE]} == owed);
        end
    end
endmodule

`default_nettype wire
