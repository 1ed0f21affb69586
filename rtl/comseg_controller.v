// A display controller whose command set is firmware. This is the whole portable design; a board
// adds only its clock, pads and LEDs. The ports are those of comseg.v, and a few more for watching.
//
//     host -> bus_port -> write_queue -> sequencer -> forwarder -> cpu, registers
//                ^             |             |                          |
//                +-------- data_port <-------+--------------------------+
//                              v                                        v
//                         display_ram ---------------------------> scan_engine -> panel port
//
// The scan engine, the sequencer and the core all read the flash, through flash_reader. Until
// firmware starts the sequencer, entries pass it by.
`default_nettype none
`include "registers.vh"

module comseg_controller #(
    parameter CLOCK_MHZ = 24,      // 24 to 67
    parameter FLASH_HALF_RATE = 0,
    parameter MAIN_RAM_KIB = 64    // or 32, which leaves 28 for firmware
) (
    // All three are the same clock. They are apart so that a simulator can leave out what is idle.
    input  wire        clk,
    input  wire        core_clk,
    input  wire        port_clk,
    input  wire        rst_i,            // synchronous, for four cycles or more
    input  wire        halt_i,           // stops the core and its watchdog, and nothing else

    // The host's bus, in its own time. The board delays all but the strobes and the resets.
    /* verilator lint_off SYNCASYNCNET */  // see comseg_bus_port.v
    input  wire        button_i,
    input  wire        host_reset_n_i,
    input  wire        host_cs_n_i,
    /* verilator lint_on SYNCASYNCNET */
    input  wire        host_wr_i,
    input  wire        host_e_i,
    input  wire        host_rs_i,
    input  wire        host_rw_i,        // the same pin as host_wr_i
    input  wire [ 7:0] host_d_i,
    output wire [ 7:0] host_d_o,
    output wire [ 7:0] host_d_oe_o,
    output wire        host_drive_o,     // for a level shifter: high is outward
    output wire        host_int_o,
    output wire        host_int_oe_o,
    input  wire        ext_clock_i,

    output wire        flash_cs_n_o,     // see comseg_flash_reader.v
    output wire        flash_sck_o,
    output wire        flash_mosi_o,
    input  wire        flash_miso_i,

    // A row is shifted in, highest segment and common first, then latched. M, enable and frame
    // change as the latch rises.
    output wire        panel_shift_o,
    output wire        panel_latch_o,
    output wire        panel_seg_o,
    output wire        panel_com_o,
    output wire        panel_m_o,
    output wire        panel_enable_o,
    output wire        panel_frame_o,
    output wire        panel_contrast_o,

    output wire        busy_o,           // the busy flag, whether or not the chip has one
    output wire        settled_o,        // the frame being fetched shows all that was sent
    output wire        scanning_o,
    output wire        trap_o,
    output wire        restart_o,        // pulses
    output wire        boot_failed_o,
    output wire        fault_o,
    output wire [15:0] lost_writes_o,
    output wire [15:0] late_reads_o,
    output wire [ 7:0] late_rows_o,
    output wire [15:0] glitches_o,
    output wire        heard_write_o,    // see comseg_bus_port.v
    output wire [ 8:0] heard_byte_o,
    output wire        heard_read_o,     // pulses for each data byte
    output wire        heard_status_o,
    output wire        answering_o,

    // Writes to the registers that a board or a simulator may add; see registers.map.
    output wire        outboard_write_o, // pulses
    output wire [`REGISTER_INDEX_BITS-1:0] outboard_index_o,
    output wire [31:0] outboard_data_o
);
    // A module that does not exist stops every tool, with its name for a message.
    if (CLOCK_MHZ < 24 || CLOCK_MHZ > 67 || CLOCK_MHZ != $rtoi(CLOCK_MHZ)) begin : bad_clock
        comseg_needs_a_whole_CLOCK_MHZ_from_24_to_67 stop ();
    end
    if (FLASH_HALF_RATE != 0 && FLASH_HALF_RATE != 1) begin : bad_flash_rate
        comseg_needs_FLASH_HALF_RATE_of_0_or_1 stop ();
    end
    if (MAIN_RAM_KIB != 32 && MAIN_RAM_KIB != 64) begin : bad_main_ram
        comseg_needs_MAIN_RAM_KIB_of_32_or_64 stop ();
    end

    // ---- The core and its registers

    wire core_rst, microsecond, slow_tick, all_seen;
    wire io_request, io_write, io_register, io_done;
    wire [`DISPLAY_ADDRESS_BITS-1:0] io_address;
    wire [31:0] io_write_data, io_read_data, written;
    /* verilator lint_off UNUSEDSIGNAL */  // most reads have no effect
    wire [31:0] read;
    /* verilator lint_on UNUSEDSIGNAL */
    wire [     `BUS_BITS-1:0] bus_config;
    wire [   `MATCH_BITS-1:0] match;
    wire [  `STATUS_BITS-1:0] status;
    wire [    `SCAN_BITS-1:0] scan_control;
    wire [`CONTRAST_BITS-1:0] contrast;

    wire core_ram_request, core_ram_grant, flash_done, shown_table, stored, sequencer_moves;
    wire [15:0] ram_data;
    wire [31:0] flash_word;
    wire [       `QUEUE_BITS-1:0] core_entry;
    wire [`PORT_ADDRESS_BITS-1:0] port_address;
    wire [   `SEQUENCER_BITS-1:0] sequencer_state;

    wire poll      = read[`REG_QUEUE];
    wire sequenced = sequencer_state[`SEQUENCER_RUN];

    comseg_cpu #(.MAIN_RAM_KIB(MAIN_RAM_KIB)) cpu (
        .clk          (core_clk),
        .rst_i        (core_rst),
        .halt_i,
        .trap_o,
        .io_request_o (io_request),
        .io_write_o   (io_write),
        .io_register_o(io_register),
        .io_address_o (io_address),
        .io_data_o    (io_write_data),
        .io_done_i    (io_done),
        .io_data_i    (io_read_data)
    );

    comseg_registers #(.CLOCK_MHZ(CLOCK_MHZ)) registers (
        .clk              (core_clk),
        .rst_i,
        .core_rst_i       (core_rst),
        .request_i        (io_request),
        .write_i          (io_write),
        .register_i       (io_register),
        .index_i          (io_address[`REGISTER_INDEX_BITS-1:0]),
        .data_i           (io_write_data[23:0]),
        .done_o           (io_done),
        .data_o           (io_read_data),
        .written_o        (written),
        .read_o           (read),
        .outboard_write_o,
        .display_request_o(core_ram_request),
        .display_grant_i  (core_ram_grant),
        .display_data_i   (ram_data),
        .flash_done_i     (flash_done),
        .flash_word_i     (flash_word),
        .all_seen_i       (all_seen),
        .slow_tick_i      (slow_tick),
        .queue_i          (core_entry),
        .port_address_i   (port_address),
        .sequencer_i      (sequencer_state),
        .stored_i         (stored),
        .shown_table_i    (shown_table),
        .bus_o            (bus_config),
        .match_o          (match),
        .status_o         (status),
        .scan_o           (scan_control),
        .contrast_o       (contrast),
        .boot_failed_o
    );

    assign outboard_index_o = io_address[`REGISTER_INDEX_BITS-1:0];
    assign outboard_data_o  = io_write_data;

    comseg_timebase #(.CLOCK_MHZ(CLOCK_MHZ)) timebase (
        .clk,
        .rst_i,
        .microsecond_o(microsecond),
        .slow_tick_o  (slow_tick),
        .contrast_i   (contrast),
        .contrast_o   (panel_contrast_o)
    );

    comseg_watchdog watchdog (
        .clk,
        .rst_i,
        .slow_tick_i(slow_tick),
        .poll_i     (poll),
        .moves_i    (sequencer_moves),
        .feed_i     (written[`REG_BOOT] || halt_i),
        .trap_i     (trap_o),
        .restart_o,
        .core_rst_o (core_rst)
    );

    // ---- From the host to display RAM

    wire push, host_read, host_reading, deselected, in_reset, flushing, glitch;
    wire [     `ENTRY_BITS-1:0] entry, head, in_hand;
    wire [`TAG_STATUS_BITS-1:0] row_tag;
    wire [                 7:0] read_data;

    comseg_bus_port #(.CLOCK_MHZ(CLOCK_MHZ)) bus (
        .clk         (port_clk),
        .config_i    (bus_config),
        .match_i     (match),
        .button_i,
        .reset_n_i   (host_reset_n_i),
        .cs_n_i      (host_cs_n_i),
        .wr_i        (host_wr_i),
        .e_i         (host_e_i),
        .rs_i        (host_rs_i),
        .rw_i        (host_rw_i),
        .d_i         (host_d_i),
        .d_o         (host_d_o),
        .d_oe_o      (host_d_oe_o),
        .push_o      (push),
        .entry_o     (entry),
        .read_o      (host_read),
        .reading_o   (host_reading),
        .deselected_o(deselected),
        .in_reset_o  (in_reset),
        .flushing_i  (flushing),
        .glitch_o    (glitch),
        .heard_write_o,
        .heard_byte_o,
        .heard_status_o,
        .answering_o,
        .read_data_i (read_data),
        .status_i    ({busy_o, bus_config[`BUS_LIVE_STATUS] ? row_tag : status[`STATUS_VALUE]})
    );

    assign heard_read_o  = host_read;
    assign host_drive_o  = host_d_oe_o != 0;
    assign host_int_oe_o = bus_config[`BUS_DRIVE];

    wire flush, full, empty, head_valid, port_claim, core_pop, sequencer_pop;

    comseg_write_queue #(.ADDRESS_BITS($clog2(`QUEUE_ENTRIES))) queue (
        .clk    (port_clk),
        .clear_i(flush),
        .push_i (push),
        .entry_i(entry),
        .full_o (full),
        .valid_o(head_valid),
        .head_o (head),
        .pop_i  (core_pop || port_claim || sequencer_pop),
        .empty_o(empty)
    );

    wire sequencer_idle, forwarded, none_forwarded, core_has_port;
    wire glyph_take, glyph_ready, glyph_done;
    wire [                           7:0] flash_byte;
    wire [`PROGRAM_OPERATION_TO_BITS-1:0] to;
    wire [`PROGRAM_CONSTANT_VALUE_BITS-1:0] a;

    comseg_sequencer sequencer (
        .clk          (core_clk),
        .rst_i        (core_rst),
        .written_i    (written),
        .data_i       (io_write_data),
        .state_o      (sequencer_state),
        .stored_read_i(read[`REG_STORED]),
        .stored_o     (stored),
        .valid_i      (head_valid),
        .head_i       (head),
        .has_rs_i     (bus_config[`BUS_HAS_RS]),
        .pop_o        (sequencer_pop),
        .entry_o      (in_hand),
        .idle_o       (sequencer_idle),
        .moves_o      (sequencer_moves),
        .counter_i    (port_address),
        .flash_ready_i(glyph_ready),
        .flash_byte_i (flash_byte),
        .flash_take_o (glyph_take),
        .to_o         (to),
        .a_o          (a),
        .done_i       (forwarded || glyph_done)
    );

    comseg_forwarder forwarder (
        .clk        (core_clk),
        .rst_i      (core_rst),
        .sequenced_i(sequenced),
        .valid_i    (head_valid && !port_claim),
        .head_i     (head),
        .pop_o      (core_pop),
        .forward_i  (to == `TO_FORWARD),
        .hand_over_i(to == `TO_HAND_OVER),
        .entry_i    (in_hand),
        .done_o     (forwarded),
        .empty_o    (none_forwarded),
        .poll_i     (poll),
        .entry_o    (core_entry),
        .core_has_port_o(core_has_port)
    );

    wire refresh, changed, dummy, port_ram_request, port_ram_write;
    wire [`PORT_ADDRESS_BITS-1:0] port_ram_address;
    wire [15:0] ram_write_data;

    comseg_data_port port (
        .clk           (port_clk),
        .rst_i         (core_rst),
        .written_i     (core_has_port ? written : 32'b0),
        .data_i        (io_write_data),
        .address_o     (port_address),
        .to_i          (to),
        .a_i           (a[15:0]),
        .data_at_head_i(head_valid && head[`QUEUE_DATA] && !sequenced),
        .head_i        (head[`QUEUE_BYTE]),
        .claim_o       (port_claim),
        .core_pop_i    (core_pop),
        .dummy_reads_i (bus_config[`BUS_DUMMY_READ]),
        .push_i        (push),
        .read_i        (host_read),
        .deselected_i  (deselected),
        .refresh_i     (refresh),
        .changed_o     (changed),
        .dummy_o       (dummy),
        .byte_o        (read_data),
        .ram_request_o (port_ram_request),
        .ram_write_o   (port_ram_write),
        .ram_address_o (port_ram_address),
        .ram_data_o    (ram_write_data),
        .ram_data_i    (ram_data)
    );

    wire late_read, late_row, painted;
    wire all_taken = empty && sequencer_idle;

    comseg_busy_flag busy (
        .clk,
        .rst_i        (core_rst),
        .microsecond_i(microsecond),
        .hold_us_i    (status[`STATUS_HOLD_US]),
        .push_i       (push),
        .read_i       (host_read),
        .reading_i    (host_reading),
        .serial_i     (bus_config[`BUS_SERIAL]),
        .dummy_i      (dummy),
        .changed_i    (changed),
        .port_done_i  (all_taken && (sequenced || poll)),
        .core_done_i  (all_taken && none_forwarded && poll),
        .painted_i    (written[`REG_SETTLED]),
        .refresh_o    (refresh),
        .busy_o,
        .late_read_o  (late_read),
        .all_seen_o   (all_seen),
        .painted_o    (painted)
    );

    comseg_faults faults (
        .clk,
        .rst_i,
        .host_reset_i(in_reset),
        .lost_write_i(push && full),
        .late_read_i (late_read),
        .late_row_i  (late_row),
        .restart_i   (restart_o),
        .glitch_i    (glitch),
        .glitches_o,
        .lost_writes_o,
        .late_reads_o,
        .late_rows_o,
        .fault_o,
        .flush_o     (flush),
        .flushing_o  (flushing)
    );

    // ---- From display RAM to the panel

    wire scan_ram_request, scan_ram_grant, font_request, font_grant, font_done;
    wire [`DISPLAY_ADDRESS_BITS-1:0] scan_ram_address;
    wire [`FONT_ADDRESS_BITS-1:0] font_address;

    comseg_display_ram display (
        .clk,
        .port_request_i(port_ram_request),
        .port_write_i  (port_ram_write),
        .port_address_i(port_ram_address),
        .scan_request_i(scan_ram_request),
        .scan_address_i(scan_ram_address),
        .scan_grant_o  (scan_ram_grant),
        .core_request_i(core_ram_request),
        .core_write_i  (io_write),
        .core_address_i(io_address),
        .core_grant_o  (core_ram_grant),
        .data_i        (ram_write_data),
        .data_o        (ram_data)
    );

    comseg_flash_reader #(.HALF_RATE(FLASH_HALF_RATE)) flash (
        .clk,
        .rst_i         (core_rst),
        .font_request_i(font_request),
        .font_address_i(font_address),
        .font_grant_o  (font_grant),
        .font_done_o   (font_done),
        .byte_o        (flash_byte),
        .glyph_open_i  (to == `TO_OPEN),
        .glyph_address_i(a),
        .glyph_close_i (to == `TO_CLOSE),
        .glyph_done_o  (glyph_done),
        .glyph_ready_o (glyph_ready),
        .glyph_take_i  (glyph_take),
        .open_i        (written[`REG_FLASH_OPEN]),
        .command_i     (io_write_data),
        .word_i        (read[`REG_FLASH_WORD]),
        .close_i       (written[`REG_FLASH_CLOSE]),
        .done_o        (flash_done),
        .word_o        (flash_word),
        .cs_n_o        (flash_cs_n_o),
        .sck_o         (flash_sck_o),
        .mosi_o        (flash_mosi_o),
        .miso_i        (flash_miso_i)
    );

    comseg_scan_engine #(.CLOCK_MHZ(CLOCK_MHZ)) scan (
        .clk,
        .rst_i         (core_rst),
        .ext_clock_i,
        .control_i     (scan_control),
        .table_o       (shown_table),
        .tag_o         (row_tag),
        .scanning_o,
        .late_row_o    (late_row),
        .painted_i     (painted),
        .settled_o,
        .ram_request_o (scan_ram_request),
        .ram_address_o (scan_ram_address),
        .ram_grant_i   (scan_ram_grant),
        .ram_data_i    (ram_data),
        .font_request_o(font_request),
        .font_address_o(font_address),
        .font_grant_i  (font_grant),
        .font_done_i   (font_done),
        .font_byte_i   (flash_byte),
        .shift_o       (panel_shift_o),
        .latch_o       (panel_latch_o),
        .seg_o         (panel_seg_o),
        .com_o         (panel_com_o),
        .m_o           (panel_m_o),
        .enable_o      (panel_enable_o),
        .frame_o       (panel_frame_o),
        .int_o         (host_int_o)
    );
endmodule

`default_nettype wire
