// The half of the bus port that the host's own strobes clock. Hold times go down to 10 ns, a
// quarter of a system cycle, so nothing could sample these pins in time.
`default_nettype none
`include "registers.vh"

module bus_capture (
    /* verilator lint_off UNUSEDSIGNAL */  // each half of the port has its own bits
    input  wire [13:0] config_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire [23:0] match_i,
    /* verilator lint_off SYNCASYNCNET */  // it clears the framing, and masks strobes meanwhile
    input  wire        reset_i,

    // The board delays all but the two strobes, so that they arrive after the strobes' clocks.
    input  wire        wr_i,
    input  wire        e_i,
    input  wire        cs_n_i,
    /* verilator lint_on SYNCASYNCNET */
    input  wire        rs_i,
    input  wire        rw_i,
    input  wire [ 7:0] d_i,
    output wire [ 7:0] d_o,
    output wire [ 7:0] d_oe_o,

    // Each toggle changes once for a byte. A write's fields stay until the next strobe ends.
    output reg         write_toggle_o,
    output reg  [ 7:0] byte_o,
    output reg         data_o,
    output reg         first_o,
    output wire        read_toggle_o,  // for data; status reads have no effect

    output wire        reading_data_o,
    input  wire [ 7:0] read_data_i,
    input  wire [ 7:0] status_i
);
    wire serial    = config_i[`BUS_SERIAL];
    wire wr_strobe = config_i[`BUS_WR_STROBE];
    wire e_falling = config_i[`BUS_E_FALLING];
    wire turns     = config_i[`BUS_MATCH_TURNS];

    // Rises to end a transfer, whatever the bus.
    wire clk_strobe = wr_strobe ? wr_i : e_i ^ e_falling;

    /* verilator lint_off SYNCASYNCNET */
    wire deselected = reset_i || config_i[`BUS_HAS_SELECT] && cs_n_i;
    /* verilator lint_on SYNCASYNCNET */

    reg [2:0] strobes_q;  // of this byte, so far
    reg       later_q;    // a byte has passed since select
    reg       turned_q;
    reg       resized_q;  // the width is not the one after reset

    wire       narrow  = config_i[`BUS_NARROW] ^ resized_q;
    wire       is_data = !config_i[`BUS_HAS_RS] || rs_i ^ config_i[`BUS_RS_INVERT];
    wire       reading = turns ? turned_q : !wr_strobe && rw_i;  // /RD is dealt with apart
    wire       last    = serial ? &strobes_q : !narrow || strobes_q[0];
    wire [7:0] answer  = is_data ? read_data_i : status_i;

    // ---- In. A serial read borrows the shift register: it takes the whole answer at the first
    // bit, which leaves the data port seven bit times to fetch the next.

    wire       load_answer = reading && strobes_q == 0;
    wire [7:0] next_byte   = serial ? {load_answer ? answer[6:0] : byte_o[6:0], d_i[0]}
                           : narrow ? {byte_o[3:0], d_i[7:4]} : d_i;
    wire       write       = last && !reading;

    // Firmware would be too late for either use of the match: the very next strobe may be a read.
    always @(posedge clk_strobe or posedge deselected) begin
        if (deselected) begin
            strobes_q <= 0;
            later_q   <= 1'b0;
            turned_q  <= 1'b0;
            resized_q <= 1'b0;
        end else begin
            strobes_q <= last ? 3'd0 : strobes_q + 1'b1;
            if (last) later_q <= 1'b1;
            if (write && (next_byte & match_i[`MATCH_MASK]) == match_i[`MATCH_VALUE]) begin
                if (!later_q) turned_q <= 1'b1;
                if (config_i[`BUS_MATCH_WIDTH] && !is_data)
                    resized_q <= ((next_byte & match_i[`MATCH_WIDE]) == 0) ^ config_i[`BUS_NARROW];
            end
        end
    end

    reg e_read_toggle_q = 1'b0, rd_toggle_q = 1'b0;
    initial write_toggle_o = 1'b0;

    always @(posedge clk_strobe) begin
        if (!deselected) begin
            byte_o  <= next_byte;
            data_o  <= is_data;
            first_o <= !later_q;
            if (write) write_toggle_o <= !write_toggle_o;
            if (reading && is_data && (serial ? load_answer : last))
                e_read_toggle_q <= !e_read_toggle_q;
        end
    end

    always @(posedge e_i) if (wr_strobe && is_data && !deselected) rd_toggle_q <= !rd_toggle_q;

    // Only one of the two ever moves, so this cannot glitch.
    assign read_toggle_o = e_read_toggle_q ^ rd_toggle_q;

    // ---- Out. Where E captures by rising, its fall puts out the answer, which then holds.

    reg       holding_q;
    reg [7:0] held_q;

    always @(negedge clk_strobe or posedge deselected) begin
        if (deselected) begin
            holding_q <= 1'b0;
            held_q    <= 0;
        end else begin
            holding_q <= reading && !e_falling;
            held_q    <= answer;
            if (serial) held_q[0] <= strobes_q == 0 ? answer[7] : byte_o[7];
        end
    end

    wire answering = !deselected && (wr_strobe ? !e_i : e_falling ? e_i && rw_i
                                   : turns ? holding_q : rw_i);
    wire driving = answering && config_i[`BUS_DRIVE] && (is_data || config_i[`BUS_HAS_STATUS]);

    // A serial clock may rest low between bytes, for longer than firmware needs to find the answer.
    wire awaiting_byte = serial && strobes_q == 0 && !e_i;

    assign d_o = holding_q && !awaiting_byte ? held_q
               : {strobes_q[0] ? answer[3:0] : answer[7:4], answer[3:1], answer[serial ? 7 : 0]};
    assign d_oe_o = {8{driving}} & (serial ? 8'h01 : narrow ? 8'hf0 : 8'hff);
    assign reading_data_o = answering && is_data;

`ifdef FORMAL
    // What the induction in bus_port_proof.sv needs to know about the inside.
    always @* assert (config_i[`BUS_MATCH_WIDTH] || !resized_q);
`endif
endmodule

`default_nettype wire
