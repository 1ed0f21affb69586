// Makes a row's dots, a cell of up to eight at a time.
//
//     layer A: a glyph's row, or a bitmap's byte -> the cell's effect -+-> truth table -> dots
//     layer B: a bitmap's byte ----------------------------------------+
//
// A cell's glyph is in the font ROM or, for a user's character, in display RAM. One from the ROM
// takes about 50 cycles, 40 of them the flash's; the shifter sends the last cell out meanwhile.
// Both layers' addresses run on from cell to cell, and wrap at the header's RING.
`default_nettype none
`include "registers.vh"

module comseg_cell_fetch (
    input  wire        clk,
    input  wire        stop_i,
    input  wire        start_i,        // pulse; the row's settings then stay until `idle_o`
    output wire        idle_o,

    input  wire [     `CELLS_COUNT_BITS-1:0] count_i,
    input  wire [`SOURCE_GLYPH_ROW_BITS-1:0] glyph_row_i,
    input  wire [         `ROW_MIX_BITS-1:0] mix_i,
    input  wire [   `SOURCE_B_STEP_BITS-1:0] b_step_i,
    input  wire [       `RING_LAST_BITS-1:0] ring_last_i,
    input  wire        cells_i,        // layer A is a list of cells, not a bitmap
    input  wire        underline_i,
    input  wire        phase_i,        // of blinking
    input  wire        load_a_i,       // from `ram_data_i`
    input  wire        load_b_i,

    output wire        ram_request_o,
    output wire [`DISPLAY_ADDRESS_BITS-1:0] ram_address_o,
    input  wire        ram_arrived_i,  // `ram_data_i` answers the last cycle's request
    input  wire [15:0] ram_data_i,

    output wire        font_request_o, // see comseg_flash_reader.v
    output wire [`FONT_ADDRESS_BITS-1:0] font_address_o,
    input  wire        font_grant_i,
    input  wire        font_done_i,
    input  wire [ 7:0] font_byte_i,

    // The dots pass in a cycle in which both `valid_o` and `ready_i` are high.
    output wire        valid_o,
    output reg  [ 7:0] dots_o,
    input  wire        ready_i
);
    // NEXT -+- STYLE - GLYPH -+- FONT_ASK - FONT_WAIT -+- LAYER_B - OFFER - NEXT
    //       |                 +- RAM_GLYPH ------------+
    //       +- BITMAP ---------------------------------+
    //
    // The states from 8 up are those that read a word of display RAM.
    localparam [3:0] IDLE = 0, NEXT = 1, FONT_ASK = 2, FONT_WAIT = 3, OFFER = 4;
    localparam [3:0] STYLE = 8, GLYPH = 9, BITMAP = 10, RAM_GLYPH = 11, LAYER_B = 12;

    reg [                  3:0] state_q;
    reg [`CELLS_COUNT_BITS-1:0] count_q;
    reg [    `LAYER_A_BITS-1:0] a_q;
    reg [    `LAYER_B_BITS-1:0] b_q;
    reg [      `GLYPH_BITS-1:0] glyph_q;
    reg [                  1:0] effect_q;
    reg                         in_ram_q, strip_high_q;

    wire reads_ram = state_q[3];

    assign idle_o         = state_q == IDLE;
    assign valid_o        = state_q == OFFER;
    assign font_request_o = state_q == FONT_ASK;
    assign font_address_o = {strip_high_q, glyph_q, glyph_row_i};
    assign ram_request_o  = reads_ram && !ram_arrived_i;
    assign ram_address_o  = state_q == LAYER_B ? {1'b0, b_q}
                          : state_q == RAM_GLYPH ? glyph_q[`DISPLAY_ADDRESS_BITS-1:0] | {9'b0, glyph_row_i}
                          : a_q;

    function [1:0] effect_of(input [7:0] style);
        effect_of = underline_i
            ? (phase_i ? style[`STYLE_LINE_PHASE1] : style[`STYLE_LINE_PHASE0])
            : (phase_i ? style[`STYLE_PHASE1] : style[`STYLE_PHASE0]);
    endfunction

    function [7:0] dots_of(input [15:0] word);
        dots_of = word[7:0] ^ (phase_i ? word[15:8] : 8'b0);
    endfunction

    function [7:0] with_effect(input [7:0] dots);
        with_effect = ((effect_q & `EFFECT_BLANK) != 0 ? 8'b0 : dots)
                      ^ {8{(effect_q & `EFFECT_INVERT) != 0}};
    endfunction

    function [7:0] mixed(input [7:0] a, input [7:0] b);
        mixed = {8{mix_i[3]}} & a & b | {8{mix_i[2]}} & a & ~b
                | {8{mix_i[1]}} & ~a & b | {8{mix_i[0]}} & ~a & ~b;
    endfunction

    always @(posedge clk) begin
        if (!reads_ram) begin
            case (state_q)
                IDLE: begin
                    count_q <= 0;
                    if (load_a_i) a_q <= ram_data_i[`LAYER_A_ADDRESS];
                    if (load_b_i) b_q <= ram_data_i[`LAYER_B_ADDRESS];
                    if (start_i) state_q <= NEXT;
                end
                NEXT: begin
                    count_q  <= count_q + 1'b1;
                    effect_q <= 0;
                    state_q  <= count_q == count_i ? IDLE : cells_i ? STYLE : BITMAP;
                end
                FONT_ASK: if (font_grant_i) state_q <= FONT_WAIT;
                FONT_WAIT:
                    if (font_done_i) begin
                        dots_o  <= with_effect(font_byte_i);
                        state_q <= LAYER_B;
                    end
                default: if (ready_i) state_q <= NEXT;  // OFFER
            endcase
        end else if (ram_arrived_i) begin
            if (state_q == STYLE || state_q == GLYPH || state_q == BITMAP)
                a_q <= a_q == {1'b0, ring_last_i} ? 13'b0 : a_q + 1'b1;
            case (state_q)
                STYLE: begin
                    effect_q     <= effect_of(ram_data_i[7:0]);
                    in_ram_q     <= ram_data_i[`STYLE_IN_RAM];
                    strip_high_q <= ram_data_i[`STYLE_STRIP_HIGH];
                    state_q      <= GLYPH;
                end
                GLYPH: begin
                    glyph_q <= ram_data_i[`GLYPH_STRIP];
                    state_q <= in_ram_q ? RAM_GLYPH : FONT_ASK;
                end
                LAYER_B: begin
                    b_q     <= b_q == ring_last_i ? 12'b0 : b_q + {{6{b_step_i[5]}}, b_step_i};
                    dots_o  <= mixed(dots_o, dots_of(ram_data_i));
                    state_q <= OFFER;
                end
                default: begin  // BITMAP, RAM_GLYPH
                    dots_o  <= with_effect(dots_of(ram_data_i));
                    state_q <= LAYER_B;
                end
            endcase
        end
        if (stop_i) state_q <= IDLE;
    end
endmodule

`default_nettype wire
