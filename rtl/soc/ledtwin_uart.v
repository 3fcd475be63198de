`default_nettype none

// A UART, 8N1, with room for one received byte.
module ledtwin_uart #(
    parameter integer CLK_HZ = 12_000_000,
    parameter integer BAUD = 115_200
) (
    input  wire       clk_i,
    input  wire       rst_ni,
    input  wire       rx_i,
    output wire       tx_o,
    // send_i is ignored while busy_o.
    input  wire       send_i,
    input  wire [7:0] data_i,
    output wire       busy_o,
    // take_i clears valid_o and lost_o. A byte that finds valid_o set replaces the old one.
    input  wire       take_i,
    output wire [7:0] data_o,
    output wire       valid_o,
    output wire       lost_o
);
    localparam integer HALF_BIT = (CLK_HZ + BAUD) / (2 * BAUD);

    reg [8:0] tx_shift_q = 0;  // inverted, so that the line idles high from power-up
    reg [3:0] tx_left_q = 0;
    wire tx_tick;
    ledtwin_divider #(.CLOCKS(2 * HALF_BIT)) u_tx_rate (.clk_i(clk_i), .restart_i(!busy_o), .tick_o(tx_tick));

    always @(posedge clk_i) begin
        if (!rst_ni) begin
            tx_shift_q <= 0;
            tx_left_q  <= 0;
        end else if (!busy_o) begin
            if (send_i) {tx_shift_q, tx_left_q} <= {~data_i, 1'b1, 4'd10};
        end else if (tx_tick) begin
            tx_shift_q <= tx_shift_q >> 1;
            tx_left_q  <= tx_left_q - 1'b1;
        end
    end

    reg [7:0] rx_shift_q = 0, data_q = 0;
    reg [4:0] halves_q = 0;  // half bits left: odd is the middle of a bit, and 0 is idle
    reg valid_q = 0, lost_q = 0;
    wire rx, falls, unused_rise, rx_tick;
    ledtwin_filter u_rx (.clk_i(clk_i), .line_i(rx_i), .level_o(rx), .rise_o(unused_rise), .fall_o(falls));
    ledtwin_divider #(.CLOCKS(HALF_BIT)) u_rx_rate (.clk_i(clk_i), .restart_i(halves_q == 0), .tick_o(rx_tick));

    wire received = rx_tick && halves_q == 1 && rx;

    always @(posedge clk_i) begin
        if (halves_q == 0) begin
            if (falls) halves_q <= 19;
        end else if (rx_tick) begin
            // A start bit that is over by its middle was noise.
            halves_q <= halves_q == 19 && rx ? 0 : halves_q - 1'b1;
            if (halves_q[0]) rx_shift_q <= {rx, rx_shift_q[7:1]};
        end
        if (received) data_q <= rx_shift_q;
        valid_q <= rst_ni && (received || (valid_q && !take_i));
        lost_q  <= rst_ni && !take_i && (lost_q || (received && valid_q));
    end

    assign tx_o    = !tx_shift_q[0];
    assign busy_o  = tx_left_q != 0;
    assign data_o  = data_q;
    assign valid_o = valid_q;
    assign lost_o  = lost_q;
endmodule

`default_nettype wire
