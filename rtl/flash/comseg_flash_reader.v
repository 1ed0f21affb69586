// Reads the SPI flash with command 03h, which every part has. One register shifts the command and
// the address out, and the data in. Three clients share it, in this order of precedence:
//
//     client         asks for                          and has the flash until
//     scan engine    one byte of the font ROM          the byte is there
//     sequencer      a glyph, a byte at a time         it closes it
//     core           anything, a word at a time        it closes it
//
// While a client has the flash open, its next byte or word is shifted in as soon as it has taken
// the last, so the flash and the client work side by side.
`default_nettype none
`include "registers.vh"

module comseg_flash_reader #(
    parameter HALF_RATE = 0  // a bit takes two cycles, not one
) (
    input  wire        clk,
    input  wire        rst_i,

    // The request stays until it is granted. `byte_o` is the answer in the cycle of `font_done_o`.
    input  wire        font_request_i,
    input  wire [`FONT_ADDRESS_BITS-1:0] font_address_i,
    output wire        font_grant_o,
    output wire        font_done_o,
    output wire [ 7:0] byte_o,

    // Open and close stay until `glyph_done_o`. `byte_o` may be taken while `glyph_ready_o`.
    input  wire        glyph_open_i,
    input  wire [`PROGRAM_CONSTANT_VALUE_BITS-1:0] glyph_address_i,
    input  wire        glyph_close_i,
    output wire        glyph_done_o,
    output wire        glyph_ready_o,
    input  wire        glyph_take_i,

    // Each stays until `done_o`.
    input  wire        open_i,
    input  wire [31:0] command_i,
    input  wire        word_i,
    input  wire        close_i,
    output wire        done_o,
    output wire [31:0] word_o,

    // At full rate, SCK is to pulse in the second half of each cycle in which `sck_o` is high.
    output reg         cs_n_o,
    output reg         sck_o,
    output wire        mosi_o,
    input  wire        miso_i
);
    localparam [7:0] READ = 8'h03;
    localparam [23:0] FONTS = `FLASH_FONTS;

    reg [31:0] shift_q;
    reg [ 5:0] bits_q;  // to go, after this one
    reg        shifting_q;
    reg        for_core_q, for_glyph_q;  // who has the flash; if neither, the scan engine or nobody

    wire glyph_grant = cs_n_o && !font_request_i && glyph_open_i;
    wire core_grant  = cs_n_o && !font_request_i && !glyph_open_i && open_i;
    wire core_ready  = for_core_q && !shifting_q;

    assign font_grant_o  = cs_n_o && font_request_i;
    assign font_done_o   = !cs_n_o && !for_core_q && !for_glyph_q && !shifting_q;
    assign glyph_ready_o = for_glyph_q && !shifting_q;
    assign glyph_done_o  = glyph_grant || glyph_close_i && glyph_ready_o;
    // Firmware that has not opened the flash gets a meaningless word, but does not hang.
    assign done_o        = core_grant || (word_i || close_i) && (core_ready || !for_core_q);

    assign byte_o = shift_q[7:0];
    assign word_o = {shift_q[7:0], shift_q[15:8], shift_q[23:16], shift_q[31:24]};
    assign mosi_o = shift_q[31];

    wire [3:0] font_mib = font_address_i[20] ? FONTS[23:20] + 1'b1 : FONTS[23:20];

    wire grant  = font_grant_o || glyph_grant || core_grant;
    wire start  = grant || glyph_take_i || word_i && core_ready;
    wire last   = sck_o && bits_q == 0;
    wire finish = font_done_o || glyph_close_i && glyph_ready_o || close_i && core_ready;

    always @(posedge clk) begin
        if (cs_n_o) begin
            if (font_request_i) shift_q <= {READ, font_mib, font_address_i[19:0]};
            else if (glyph_open_i) shift_q <= {READ, 2'b0, glyph_address_i};
            else shift_q <= command_i;
            bits_q <= font_request_i || glyph_open_i ? 6'd39 : 6'd63;
        end else if (sck_o) begin
            shift_q <= {shift_q[30:0], miso_i};
            bits_q  <= !last ? bits_q - 1'b1 : for_core_q ? 6'd31 : 6'd7;
        end

        shifting_q <= start || shifting_q && !last;
        sck_o      <= HALF_RATE != 0 ? shifting_q && !sck_o : start || shifting_q && !last;

        if (grant || finish) begin
            cs_n_o      <= !grant;
            for_core_q  <= core_grant;
            for_glyph_q <= glyph_grant;
        end

        if (rst_i) begin
            cs_n_o      <= 1'b1;
            for_core_q  <= 1'b0;
            for_glyph_q <= 1'b0;
            shifting_q  <= 1'b0;
            sck_o       <= 1'b0;
        end
    end
endmodule

`default_nettype wire
