// The core's view of the rest of the design. rtl/registers.map explains each register.
//
// An access is decoded once, into a bit of `written_o` or `read_o`, and a module that owns a
// register takes its bit from there. Registers that are only settings are held here. Most accesses
// take one cycle; display RAM and the flash make the core wait its turn.
//
// PicoRV32 has no instruction that sleeps, but it stands still while an access is not done. So it
// sleeps in a write to REG_SLEEP, which is done only when there is work.
`default_nettype none
`include "registers.vh"

module comseg_registers #(
    parameter CLOCK_MHZ = 24
) (
    input  wire        clk,
    input  wire        rst_i,
    input  wire        core_rst_i,  // leaves the bus port as it is, so that writes go on queueing

    // From the core; see comseg_cpu.v.
    input  wire        request_i,
    input  wire        write_i,
    input  wire        register_i,
    input  wire [`REGISTER_INDEX_BITS-1:0] index_i,
    input  wire [23:0] data_i,
    output wire        done_o,
    output reg  [31:0] data_o,

    // A bit for each register, high for one cycle; for SLEEP and the flash's, until done.
    output wire [31:0] written_o,
    output wire [31:0] read_o,
    output wire        outboard_write_o,

    output wire        display_request_o,
    input  wire        display_grant_i,
    input  wire [15:0] display_data_i,
    input  wire        flash_done_i,
    input  wire [31:0] flash_word_i,
    input  wire        all_seen_i,  // the host has done nothing since the queue was found empty
    input  wire        slow_tick_i,

    // What the registers of these names read as.
    input  wire [       `QUEUE_BITS-1:0] queue_i,
    input  wire [`PORT_ADDRESS_BITS-1:0] port_address_i,
    input  wire [   `SEQUENCER_BITS-1:0] sequencer_i,
    input  wire                          stored_i,
    input  wire                          shown_table_i,

    // What was last written to them.
    output reg  [     `BUS_BITS-1:0] bus_o,
    output reg  [   `MATCH_BITS-1:0] match_o,
    output reg  [  `STATUS_BITS-1:0] status_o,
    output reg  [    `SCAN_BITS-1:0] scan_o,
    output reg  [`CONTRAST_BITS-1:0] contrast_o,
    output reg                       boot_failed_o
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
    wire swapped  = data_i[`SLEEP_UNTIL_SWAP] && shown_table_i == scan_o[`SCAN_TABLE];
    wire asleep   = written_o[`REG_SLEEP] && all_seen_i && !slow_tick_i && !swapped;

    assign done_o = in_flash ? flash_done_i
                             : access && !asleep || display_word_q || display_grant_i && write_i;

    reg [`SYSTEM_BITS-1:0] system;
    always @* begin
        system                    = 0;
        system[`SYSTEM_TABLE]     = shown_table_i;
        system[`SYSTEM_CLOCK_MHZ] = MHZ[7:0];
    end

    always @(posedge clk) begin
        if (request_i) begin
            if (!register_i) data_o <= 32'(display_data_i);
            else
                case (index_i)
                    `REG_QUEUE:        data_o <= 32'(queue_i);
                    `REG_PORT_ADDRESS: data_o <= 32'(port_address_i);
                    `REG_SYSTEM:       data_o <= 32'(system);
                    `REG_FLASH_WORD:   data_o <= flash_word_i;
                    `REG_SEQUENCER:    data_o <= sequencer_i;
                    `REG_STORED:       data_o <= 32'(stored_i);
                    default:           data_o <= 0;
                endcase
        end
    end

    always @(posedge clk) begin
        if (written_o[`REG_BUS]) bus_o <= data_i[`BUS_BITS-1:0];
        if (written_o[`REG_MATCH]) match_o <= data_i[`MATCH_BITS-1:0];
        if (written_o[`REG_STATUS]) status_o <= data_i[`STATUS_BITS-1:0];
        if (written_o[`REG_SCAN]) scan_o <= data_i[`SCAN_BITS-1:0];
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
