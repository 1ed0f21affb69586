// A first-in, first-out queue in single-port RAM. A push never waits, so the head is fetched in
// the cycles between pushes. An entry passes every three to four cycles.
`default_nettype none

module write_queue #(
    parameter ADDRESS_BITS = 14,
    parameter ENTRY_BITS = 11
) (
    input  wire                  clk,
    input  wire                  clear_i,

    // A push while full is dropped.
    input  wire                  push_i,
    input  wire [ENTRY_BITS-1:0] entry_i,
    output wire                  full_o,

    // The head stays until it is popped, which may only be while it is valid.
    output reg                   valid_o,
    output reg  [ENTRY_BITS-1:0] head_o,
    input  wire                  pop_i,

    output wire                  empty_o   // nothing is at the head or on its way there
);
    // The extra bit tells full from empty.
    reg [ADDRESS_BITS:0] write_q, read_q;
    reg                  fetched_q;

    wire level  = write_q[ADDRESS_BITS-1:0] == read_q[ADDRESS_BITS-1:0];
    wire lapped = write_q[ADDRESS_BITS] != read_q[ADDRESS_BITS];
    wire stored = !level || lapped;
    wire store  = push_i && !full_o;
    wire fetch  = stored && !push_i && !fetched_q && !valid_o;

    assign full_o  = level && lapped;
    assign empty_o = !stored && !fetched_q && !valid_o;

    wire [ENTRY_BITS-1:0] fetched;

    single_port_ram #(.ADDRESS_BITS(ADDRESS_BITS), .LANE_BITS(ENTRY_BITS)) ram (
        .clk,
        .enable_i (store || fetch),
        .write_i  (push_i),
        .address_i(push_i ? write_q[ADDRESS_BITS-1:0] : read_q[ADDRESS_BITS-1:0]),
        .data_i   (entry_i),
        .data_o   (fetched)
    );

    always @(posedge clk) begin
        if (store) write_q <= write_q + 1'b1;
        if (fetch) read_q <= read_q + 1'b1;
        if (fetched_q) head_o <= fetched;
        fetched_q <= fetch;
        valid_o   <= fetched_q || valid_o && !pop_i;
        if (clear_i) begin
            write_q   <= 0;
            read_q    <= 0;
            fetched_q <= 1'b0;
            valid_o   <= 1'b0;
        end
    end
endmodule

`default_nettype wire
