// The core's view of the rest: decodes its accesses, holds the plain settings, and selects what
// it reads. rtl/registers.map explains each register.
`default_nettype none
`include "registers.vh"

module registers #(
    parameter CLOCK_MHZ = 24
) (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        core_rst_i,  // leaves the bus port as it is, so that writes go on queueing

    // From the core; see cpu.v.
    input  wire        request_i,
    input  wire        write_i,
    input  wire        register_i,
    input  wire [ 5:0] index_i,
    input  wire [23:0] data_i,
    output wire        done_o,
    output reg  [31:0] data_o,

    // A bit for each register, high for one cycle; for the flash's, until `flash_done_i`.
    output wire [31:0] written_o,
    output wire [31:0] read_o,
    output wire        outboard_write_o,

    output wire        display_request_o,
    input  wire        display_grant_i,
    input  wire [15:0] display_data_i,
    input  wire        flash_done_i,
    input  wire [31:0] flash_word_i,
    input  wire [11:0] queue_entry_i,
    input  wire [11:0] port_address_i,
    input  wire        shown_table_i,

    output reg  [13:0] bus_o,
    output reg  [23:0] match_o,
    output reg  [20:0] status_o,
    output reg  [ 1:0] scan_o,
    output reg  [ 6:0] contrast_o,
    output reg         boot_failed_o
);
    localparam [31:0] MHZ = CLOCK_MHZ;

    wire        outboard = index_i >= `OUTBOARD_FIRST;
    wire        access   = request_i && register_i;
    wire [31:0] selected = access && !outboard ? 32'b1 << index_i[4:0] : 32'b0;

    assign written_o        = write_i ? selected : 32'b0;
    assign read_o           = write_i ? 32'b0 : selected;
    assign outboard_write_o = access && outboard && write_i;

    // A display read is done a cycle after its grant, when the word is there.
    reg display_word_q;
    assign display_request_o = request_i && !register_i && !display_word_q;
    always @(posedge clk) display_word_q <= display_grant_i && !write_i;

    wire in_flash = written_o[`REG_FLASH_OPEN] || read_o[`REG_FLASH_WORD]
                    || written_o[`REG_FLASH_CLOSE];
    assign done_o = in_flash ? flash_done_i : access || display_word_q || display_grant_i && write_i;

    reg [15:0] system;
    always @* begin
        system                    = 16'b0;
        system[`SYSTEM_TABLE]     = shown_table_i;
        system[`SYSTEM_CLOCK_MHZ] = MHZ[7:0];
    end

    always @(posedge clk) begin
        if (request_i) begin
            if (!register_i) data_o <= {16'b0, display_data_i};
            else
                case (index_i)
                    `REG_QUEUE:        data_o <= {20'b0, queue_entry_i};
                    `REG_PORT_ADDRESS: data_o <= {20'b0, port_address_i};
                    `REG_SYSTEM:       data_o <= {16'b0, system};
                    `REG_FLASH_WORD:   data_o <= flash_word_i;
                    default:           data_o <= 32'b0;
                endcase
        end
    end

    always @(posedge clk) begin
        if (written_o[`REG_BUS]) bus_o <= data_i[13:0];
        if (written_o[`REG_MATCH]) match_o <= data_i[23:0];
        if (written_o[`REG_STATUS]) status_o <= data_i[20:0];
        if (written_o[`REG_SCAN]) scan_o <= data_i[1:0];
        if (written_o[`REG_CONTRAST]) contrast_o <= data_i[`CONTRAST_LEVEL];
        if (written_o[`REG_BOOT]) boot_failed_o <= data_i[`BOOT_FAILED];
        if (rst_i) bus_o <= 0;
        if (core_rst_i) begin
            status_o      <= 0;
            scan_o        <= 0;
            contrast_o    <= 0;
            boot_failed_o <= 1'b0;
        end
    end
endmodule

`default_nettype wire
