// The half of the bus port that the host's own strobes clock. Hold times go down to 10 ns, a
// quarter of a system cycle, so nothing could sample these pins in time.
//
// REG_BUS picks one of four ways to strobe. Each is made into `clk_strobe`, which rises to end a
// transfer:
//
//     WR_STROBE  E_FALLING  MATCH_TURNS   ends with   is a read if    the answer is driven
//     1          0          0             /WR rising  /RD is strobed  while /RD is low
//     0          1          0             E falling   R/W is high     while E is high
//     0          0          0             E rising    R/W is high     while R/W is high
//     0          0          1             E rising    the bus turned  from E's next fall on
//
// and one of three widths, all with the high bits first:
//
//     SERIAL  narrow   strobes to a byte   on pins
//     0       0        1                   D7-D0
//     0       1        2                   D7-D4
//     1       -        8                   D0; or 16, after a start byte (comseg_start_byte.v)
//
// A whole byte changes a toggle, which comseg_bus_port.v takes across to the system clock. Two
// things depend on a byte's value and cannot wait for firmware, since the very next strobe may be a
// read: a change of width, and the turning of a bus that has no R/W pin. REG_MATCH says which
// bytes.
`default_nettype none
`include "registers.vh"

module comseg_bus_capture (
    /* verilator lint_off UNUSEDSIGNAL */  // each half of the port has its own bits
    input  wire [  `BUS_BITS-1:0] config_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire [`MATCH_BITS-1:0] match_i,
    /* verilator lint_off SYNCASYNCNET */  // it clears the framing, and masks strobes meanwhile
    input  wire       reset_i,

    // The board delays all but the two strobes, so that they arrive after the strobes' clocks.
    input  wire       wr_i,
    input  wire       e_i,
    input  wire       cs_n_i,
    /* verilator lint_on SYNCASYNCNET */
    input  wire       rs_i,
    input  wire       rw_i,
    input  wire [7:0] d_i,
    output reg  [7:0] d_o,
    output wire [7:0] d_oe_o,

    // To and from comseg_ring_filter.v. An edge of `strobe_o` that is not `genuine_i` is ignored.
    output wire       strobe_o,
    output wire       selected_o,
    input  wire       genuine_i,
    input  wire       spent_i,         // it has just ended, so a new start is only ringing

    // Each toggle changes once for a byte. A write's fields stay until the next strobe ends.
    output reg        write_toggle_o,
    output reg  [7:0] byte_o,
    output reg        data_o,
    output reg        first_o,
    output wire       read_toggle_o,   // for data; status reads have no effect

    output wire       answering_o,       // any read is under way
    output wire       reading_data_o,
    output wire       reading_status_o,  // rises once for a byte, or for a serial run of them
    input  wire [7:0] read_data_i,
    input  wire [7:0] status_i
);
    wire serial    = config_i[`BUS_SERIAL];
    wire wr_strobe = config_i[`BUS_WR_STROBE];
    wire e_falling = config_i[`BUS_E_FALLING];
    wire turns     = config_i[`BUS_MATCH_TURNS];
    wire framed    = config_i[`BUS_START_BYTE];

    wire clk_strobe = wr_strobe ? wr_i : e_i ^ e_falling;

    /* verilator lint_off SYNCASYNCNET */
    wire deselected = reset_i || config_i[`BUS_HAS_SELECT] && cs_n_i != config_i[`BUS_SELECT_HIGH];
    /* verilator lint_on SYNCASYNCNET */

    assign strobe_o   = clk_strobe;
    assign selected_o = !deselected;

    // ---- Framing: where in a byte, and in a selection, this strobe falls

    reg [2:0] strobes_q;         // of this byte, so far
    reg       written_q;         // a byte has been written since select
    reg       turned_q;
    reg       resized_q;         // the width is not the one after reset
    reg       was_read_q;        // the last strobe
    initial {strobes_q, written_q, turned_q, resized_q} = 0;

    wire narrow  = config_i[`BUS_NARROW] ^ resized_q;
    wire is_data = !config_i[`BUS_HAS_RS] || rs_i ^ config_i[`BUS_RS_INVERT];
    wire reading = turns ? turned_q : !wr_strobe && rw_i;  // /RD has its own toggle, rd_toggle_q

    wire is_rs, is_data_bit, frame_ends;

    comseg_start_byte start_byte (
        .clk_strobe,
        .deselected_i (deselected),
        .genuine_i,
        .bit_i        (d_i[0]),
        .is_rs_o      (is_rs),
        .is_data_bit_o(is_data_bit),
        .is_last_o    (frame_ends)
    );

    // A nibble of another kind than the last starts a new byte. So a host that has slipped by a
    // nibble is back in step once it has read the busy flag.
    wire low_nibble = strobes_q[0] && is_data == data_o && reading == was_read_q;
    wire last       = serial ? &strobes_q : !narrow || low_nibble;
    wire write      = framed ? frame_ends : last && !reading;

    wire [7:0] answer = is_data ? read_data_i : status_i;

    // A serial read borrows the shift register: it takes the whole answer at the first bit, which
    // leaves the data port seven bit times to fetch the next.
    wire load_answer = reading && strobes_q == 0;

    reg [7:0] next_byte;
    always @*
        if (serial) next_byte = {load_answer ? answer[6:0] : byte_o[6:0], d_i[0]};
        else if (narrow) next_byte = {byte_o[3:0], d_i[7:4]};
        else next_byte = d_i;

    always @(posedge clk_strobe or posedge deselected) begin
        if (deselected) begin
            strobes_q <= 0;
            written_q <= 1'b0;
            turned_q  <= 1'b0;
            resized_q <= 1'b0;
        end else if (genuine_i) begin
            strobes_q <= last ? 3'd0 : serial ? strobes_q + 1'b1 : 3'd1;
            if (write) written_q <= 1'b1;
            if (write && (next_byte & match_i[`MATCH_MASK]) == match_i[`MATCH_VALUE]) begin
                if (!written_q) turned_q <= 1'b1;
                if (config_i[`BUS_MATCH_WIDTH] && !is_data)
                    resized_q <= ((next_byte & match_i[`MATCH_WIDE]) == 0) ^ config_i[`BUS_NARROW];
            end
        end
    end

    // ---- In

    reg e_read_toggle_q, rd_toggle_q;
    initial {e_read_toggle_q, rd_toggle_q} = 0;
    initial write_toggle_o = 1'b0;

    always @(posedge clk_strobe) begin
        if (!deselected && genuine_i) begin
            if (!framed || is_data_bit) byte_o <= next_byte;
            if (!framed || is_rs) data_o <= framed ? d_i[0] : is_data;
            first_o    <= !written_q;
            was_read_q <= reading;
            if (write) write_toggle_o <= !write_toggle_o;
            if (reading && is_data && (serial ? load_answer : last))
                e_read_toggle_q <= !e_read_toggle_q;
        end
    end

    always @(posedge e_i) if (wr_strobe && is_data && !deselected) rd_toggle_q <= !rd_toggle_q;

    // Only one of the two ever moves, so this cannot glitch.
    assign read_toggle_o = e_read_toggle_q ^ rd_toggle_q;

    // ---- Out. Where E ends a transfer by rising, its fall puts out the answer, which then holds.

    reg       holding_q;
    reg [7:0] held_q;
    initial holding_q = 1'b0;

    always @(negedge clk_strobe or posedge deselected) begin
        if (deselected) begin
            holding_q <= 1'b0;
            held_q    <= 0;
        end else if (!spent_i) begin
            holding_q <= reading && !e_falling;
            held_q    <= answer;
            if (serial) held_q[0] <= strobes_q == 0 ? answer[7] : byte_o[7];
        end
    end

    reg asked;  // the host wants the answer on the pins; see the table at the top
    always @*
        if (wr_strobe) asked = !e_i;
        else if (e_falling) asked = e_i && rw_i && !spent_i;
        else if (turns) asked = holding_q;
        else asked = rw_i;

    // A serial clock may rest low between bytes, for longer than firmware needs to find the answer.
    wire awaiting_byte = serial && strobes_q == 0 && !e_i;

    always @* begin
        d_o = answer;
        if (low_nibble) d_o[7:4] = answer[3:0];
        if (serial) d_o[0] = answer[7];
        if (holding_q && !awaiting_byte) d_o = held_q;
    end

    assign answering_o = asked && !deselected;
    wire driving = answering_o && config_i[`BUS_DRIVE] && (is_data || config_i[`BUS_HAS_STATUS]);

    assign d_oe_o           = {8{driving}} & (serial ? 8'h01 : narrow ? 8'hf0 : 8'hff);
    assign reading_data_o   = answering_o && is_data;
    assign reading_status_o = answering_o && !is_data && !(narrow && low_nibble);

`ifdef FORMAL
    // What the induction in bus_port_proof.sv needs to know about the inside.
    always @* assert (config_i[`BUS_MATCH_WIDTH] || !resized_q);
`endif
endmodule

`default_nettype wire
