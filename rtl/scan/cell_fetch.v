// Makes a row's dots a cell at a time: looks layer A up in the font ROM or RAM, applies the cell's
// effect, and mixes layer B in. A ROM cell takes about 50 cycles, 40 of them the flash's.
`default_nettype none
`include "registers.vh"

module cell_fetch (
    input  wire        clk,
    input  wire        stop_i,
    input  wire        start_i,        // pulse; the row's settings then stay until `idle_o`
    output wire        idle_o,

    input  wire [ 6:0] count_i,
    input  wire        cells_i,        // layer A is a list of cells, not a bitmap
    input  wire [ 3:0] glyph_row_i,
    input  wire        underline_i,
    input  wire        phase_i,        // of blinking
    input  wire [ 3:0] mix_i,
    input  wire [ 5:0] b_step_i,
    input  wire [11:0] ring_last_i,
    input  wire        load_a_i,       // from `ram_data_i`
    input  wire        load_b_i,

    output wire        ram_request_o,
    output wire [12:0] ram_address_o,
    input  wire        ram_arrived_i,  // `ram_data_i` answers the last cycle's request
    input  wire [15:0] ram_data_i,

    output wire        font_request_o, // see flash_reader.v
    output wire [19:0] font_address_o,
    input  wire        font_grant_i,
    input  wire        font_done_i,
    input  wire [ 7:0] font_byte_i,

    // The dots pass in a cycle in which both `valid_o` and `ready_i` are high.
    output wire        valid_o,
    output reg  [ 7:0] dots_o,
    input  wire        ready_i
);
    // One-hot.
    localparam NEXT = 0, STYLE = 1, GLYPH = 2, FONT_ASK = 3, FONT_WAIT = 4, RAM_GLYPH = 5;
    localparam BITMAP = 6, LAYER_B = 7, OFFER = 8;

    reg [ 8:0] state_q;  // 0 when idle
    reg [ 6:0] count_q;
    reg [12:0] a_q;
    reg [11:0] b_q;
    reg [ 1:0] effect_q;
    reg        in_ram_q;
    reg [15:0] glyph_q;

    wire from_a   = state_q[STYLE] || state_q[GLYPH] || state_q[BITMAP];
    wire from_ram = from_a || state_q[RAM_GLYPH] || state_q[LAYER_B];

    assign idle_o         = state_q == 0;
    assign valid_o        = state_q[OFFER];
    assign font_request_o = state_q[FONT_ASK];
    assign font_address_o = {glyph_q, glyph_row_i};
    assign ram_request_o  = from_ram && !ram_arrived_i;
    assign ram_address_o  = state_q[LAYER_B] ? {1'b0, b_q}
                          : state_q[RAM_GLYPH] ? glyph_q[12:0] | {9'b0, glyph_row_i} : a_q;

    // The state that is left in this cycle, if one is.
    wire [8:0] leaving = state_q & {ready_i, {3{ram_arrived_i}}, font_done_i, font_grant_i,
                                    {2{ram_arrived_i}}, 1'b1};
    wire       more    = count_q != count_i;
    wire       got_a   = leaving[FONT_WAIT] || leaving[RAM_GLYPH] || leaving[BITMAP];

    reg [8:0] entering;
    always @* begin
        entering[NEXT]      = start_i || leaving[OFFER];
        entering[STYLE]     = leaving[NEXT] && more && cells_i;
        entering[BITMAP]    = leaving[NEXT] && more && !cells_i;
        entering[GLYPH]     = leaving[STYLE];
        entering[FONT_ASK]  = leaving[GLYPH] && !in_ram_q;
        entering[RAM_GLYPH] = leaving[GLYPH] && in_ram_q;
        entering[FONT_WAIT] = leaving[FONT_ASK];
        entering[LAYER_B]   = got_a;
        entering[OFFER]     = leaving[LAYER_B];
    end

    wire [1:0] effect = underline_i
        ? (phase_i ? ram_data_i[`STYLE_LINE_PHASE1] : ram_data_i[`STYLE_LINE_PHASE0])
        : (phase_i ? ram_data_i[`STYLE_PHASE1] : ram_data_i[`STYLE_PHASE0]);
    wire [7:0] ram_dots = ram_data_i[7:0] ^ (phase_i ? ram_data_i[15:8] : 8'b0);
    wire [7:0] a_dots   = (effect_q & `EFFECT_BLANK) != 0 ? 8'b0
                        : state_q[FONT_WAIT] ? font_byte_i : ram_dots;

    integer dot;
    always @(posedge clk) begin
        state_q <= stop_i ? 9'b0 : state_q & ~leaving | entering;

        if (start_i) count_q <= 0;
        else if (state_q[NEXT]) count_q <= count_q + 1'b1;

        if (load_a_i) a_q <= ram_data_i[`LAYER_A_ADDRESS];
        else if (from_a && ram_arrived_i) a_q <= a_q == {1'b0, ring_last_i} ? 13'b0 : a_q + 1'b1;
        if (load_b_i) b_q <= ram_data_i[`LAYER_B_ADDRESS];
        else if (leaving[LAYER_B])
            b_q <= b_q == ring_last_i ? 12'b0 : b_q + {{6{b_step_i[5]}}, b_step_i};

        if (state_q[NEXT]) effect_q <= 0;
        else if (state_q[STYLE]) effect_q <= effect;
        if (state_q[STYLE]) in_ram_q <= ram_data_i[`STYLE_IN_RAM];
        if (state_q[GLYPH]) glyph_q <= ram_data_i[`GLYPH_STRIP];

        if (got_a) dots_o <= (effect_q & `EFFECT_INVERT) != 0 ? ~a_dots : a_dots;
        else if (leaving[LAYER_B])
            for (dot = 0; dot < 8; dot = dot + 1) dots_o[dot] <= mix_i[{dots_o[dot], ram_dots[dot]}];
    end
endmodule

`default_nettype wire
