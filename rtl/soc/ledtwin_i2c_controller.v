`default_nettype none

// An I2C controller for 100 and 400 kHz. Every command is made of SCL periods of four phases:
//
//   phase    HOLD     SETUP    RISE     HIGH
//   SCL    \________________/~~~~~~~~~~~~~~~~~\     RISE waits while a target stretches SCL.
//   SDA    ========X================X==========     The second X is START or STOP only.
//
// A START that finds SDA held low clocks the bus, up to nine times, until it is free.
module ledtwin_i2c_controller #(
    parameter integer CLK_HZ = 12_000_000,
    parameter integer TIMEOUT_MS = 25
) (
    input  wire       clk_i,
    input  wire       rst_ni,
    input  wire       fast_i,
    // go_i is ignored while busy_o. With neither start_i nor stop_i it clocks out the nine bits_i, where
    // 1 leaves SDA released, and bits_o then has what was on the bus.
    input  wire       go_i,
    input  wire       start_i,
    input  wire       stop_i,
    input  wire [8:0] bits_i,
    output wire [8:0] bits_o,
    output wire       busy_o,
    // The last command timed out or found SDA stuck, and let go of both lines.
    output wire       fault_o,
    input  wire       scl_i,
    input  wire       sda_i,
    output wire       scl_pull_o,
    output wire       sda_pull_o
);
    localparam [1:0] HOLD = 0, SETUP = 1, RISE = 2, HIGH = 3;
    localparam integer SYNC_CLOCKS = 2;
    // Clocks in a phase. Two low ones make 1.3 or 5 us, and the high ones fill the period.
    localparam integer FAST_LOW = (CLK_HZ / 100_000 * 65 + 999) / 1000;
    localparam integer FAST_HIGH = ((CLK_HZ + 399_999) / 400_000 - SYNC_CLOCKS + 1) / 2 - FAST_LOW;
    localparam integer SLOW_LOW = (CLK_HZ + 399_999) / 400_000;
    localparam integer SLOW_HIGH = SLOW_LOW - SYNC_CLOCKS / 2;
    localparam integer WIDTH = $clog2(2 * SLOW_LOW + 1);

    reg [WIDTH-1:0] spent_q = 0;
    reg [8:0] bits_q = 0;
    reg [3:0] periods_q = 0;
    reg [1:0] phase_q = HOLD;
    reg busy_q = 0, start_q = 0, stop_q = 0, fault_q = 0, scl_pull_q = 0, sda_pull_q = 0;

    wire scl, sda, timed_out;
    wire stretched = busy_q && phase_q == RISE && !scl;
    ledtwin_sync #(.WIDTH(2)) u_sync (.clk_i(clk_i), .async_i({scl_i, sda_i}), .sync_o({scl, sda}));
    ledtwin_divider #(.CLOCKS(CLK_HZ / 1000 * TIMEOUT_MS)) u_timeout (
        .clk_i(clk_i), .restart_i(!stretched), .tick_o(timed_out));

    wire condition = start_q || stop_q;
    wire [WIDTH-1:0] low = fast_i ? FAST_LOW[WIDTH-1:0] : SLOW_LOW[WIDTH-1:0];
    wire [WIDTH-1:0] high = fast_i ? FAST_HIGH[WIDTH-1:0] : SLOW_HIGH[WIDTH-1:0];
    // A condition's set-up and hold times are each as long as a whole low time.
    wire [WIDTH-1:0] length = phase_q < RISE ? low : condition ? low << 1 : high;
    wire phase_ends = busy_q && !stretched && spent_q >= length;
    wire blocked = phase_ends && !sda && (start_q ? phase_q == RISE : stop_q && phase_q == HIGH);

    always @(posedge clk_i) begin
        spent_q <= !busy_q || stretched || phase_ends ? 1 : spent_q + 1'b1;
        if (!rst_ni || timed_out || (blocked && (stop_q || periods_q == 9))) begin
            {busy_q, scl_pull_q, sda_pull_q} <= 0;
            fault_q <= rst_ni;
        end else if (!busy_q) begin
            if (go_i) begin
                {start_q, stop_q, bits_q} <= {start_i, stop_i && !start_i, bits_i};
                {busy_q, fault_q, phase_q, periods_q} <= {2'b10, HOLD, 4'd0};
                if (!start_i) scl_pull_q <= 1;
            end
        end else if (blocked) begin
            {scl_pull_q, phase_q} <= {1'b1, HOLD};
            periods_q <= periods_q + 1'b1;
        end else if (phase_ends) begin
            phase_q <= phase_q + 1'b1;
            case (phase_q)
                HOLD:  sda_pull_q <= condition ? stop_q : !bits_q[8];
                SETUP: scl_pull_q <= 0;
                RISE: begin
                    if (condition) sda_pull_q <= start_q;
                    bits_q <= {bits_q[7:0], sda};
                end
                HIGH: begin
                    scl_pull_q <= !stop_q;
                    periods_q  <= periods_q + 1'b1;
                    busy_q     <= !condition && periods_q != 8;
                end
            endcase
        end
    end

    assign bits_o     = bits_q;
    assign busy_o     = busy_q;
    assign fault_o    = fault_q;
    assign scl_pull_o = scl_pull_q;
    assign sda_pull_o = sda_pull_q;
endmodule

`default_nettype wire
