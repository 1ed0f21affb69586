// Reads the SPI flash with command 03h, which every part has: a byte of the font ROM for the scan
// engine, or a run of words for the core. One register shifts the command out and the data in.
`default_nettype none
`include "registers.vh"

module flash_reader #(
    parameter HALF_RATE = 0  // a bit takes two cycles, not one
) (
    input  wire        clk,
    input  wire        rst_i,

    // The request stays until it is granted. The byte is there in the cycle of `font_done_o`.
    input  wire        font_request_i,
    input  wire [19:0] font_address_i,
    output wire        font_grant_o,
    output wire        font_done_o,
    output wire [ 7:0] font_byte_o,

    // Each stays until `done_o`. The word after the one being read is shifted in meanwhile.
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
    reg        core_q;  // has it open

    wire for_font   = !cs_n_o && !core_q;
    wire open_grant = open_i && cs_n_o && !font_request_i;
    wire core_turn  = !shifting_q || !core_q;
    wire next_word  = word_i && core_q && !shifting_q;
    wire start      = font_grant_o || open_grant || next_word;
    wire last       = sck_o && bits_q == 0;

    assign font_grant_o = font_request_i && cs_n_o;
    assign font_done_o  = for_font && !shifting_q;
    assign font_byte_o  = shift_q[7:0];
    assign done_o       = open_grant || (word_i || close_i) && core_turn;
    assign word_o       = {shift_q[7:0], shift_q[15:8], shift_q[23:16], shift_q[31:24]};
    assign mosi_o       = shift_q[31];

    always @(posedge clk) begin
        if (cs_n_o) begin
            shift_q <= font_request_i ? {READ, FONTS[23:20], font_address_i} : command_i;
            bits_q  <= font_request_i ? 6'd39 : 6'd63;
        end else if (sck_o) begin
            shift_q <= {shift_q[30:0], miso_i};
            bits_q  <= last ? 6'd31 : bits_q - 1'b1;
        end

        shifting_q <= start || shifting_q && !last;
        sck_o      <= HALF_RATE != 0 ? shifting_q && !sck_o : start || shifting_q && !last;

        if (font_grant_o || open_grant) begin
            cs_n_o <= 1'b0;
            core_q <= open_grant;
        end else if (font_done_o || close_i && core_q && !shifting_q) begin
            cs_n_o <= 1'b1;
            core_q <= 1'b0;
        end

        if (rst_i) begin
            cs_n_o     <= 1'b1;
            core_q     <= 1'b0;
            shifting_q <= 1'b0;
            sck_o      <= 1'b0;
        end
    end
endmodule

`default_nettype wire
