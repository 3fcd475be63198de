`default_nettype none

// CAT9532: sixteen open-drain LED pins and two PWM generators behind I2C.
module cat9532 #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  wire        clk_i,
    // The RESET pin. It acts without a clock, and may be released at any time.
    input  wire        rst_ni,
    input  wire [2:0]  addr_i,
    input  wire        scl_i,
    input  wire        sda_i,
    output wire        sda_pull_o,
    // pin_i is the level of each LED pin, and led_on_o asks for it to be pulled low.
    input  wire [15:0] pin_i,
    output wire [15:0] led_on_o
);
    localparam [3:0] INPUT0 = 0, INPUT1 = 1, PSC0 = 2, PWM0 = 3, PSC1 = 4, PWM1 = 5,
                     LS0 = 6, LS1 = 7, LS2 = 8, LS3 = 9;
    localparam integer STEPS_PER_SECOND = 152 * 256;

    // Reset lasts two edges past its release, so what no pin shows can be cleared synchronously.
    // verilator lint_off SYNCASYNCNET
    reg [1:0] release_q = 0;
    wire live = release_q[1];
    // verilator lint_on SYNCASYNCNET
    always @(posedge clk_i or negedge rst_ni)
        if (!rst_ni) release_q <= 0;
        else release_q <= {release_q[0], 1'b1};

    reg [31:0] select_q = 0;
    reg [15:0] led_q = 0;
    reg [7:0] psc0_q = 0, pwm0_q = 0, psc1_q = 0, pwm1_q = 0, read_q = 0;
    reg [3:0] pointer_q = 0;
    reg increment_q = 0;
    // The pointer, decoded a clock ahead of the write that needs it.
    reg [LS3:PSC0] points_q = 0;

    wire command, write, sent, tick;
    wire [7:0] data;
    wire [1:0] blink;
    wire [LS3:PSC0] writes = write ? points_q : 0;

    ledtwin_i2c_target #(.CLK_HZ(CLK_HZ)) u_i2c (
        .clk_i(clk_i), .rst_ni(live), .address_i({4'b1100, addr_i}),
        .scl_i(scl_i), .sda_i(sda_i), .sda_pull_o(sda_pull_o),
        .command_o(command), .write_o(write), .data_o(data), .data_i(read_q), .sent_o(sent));
    ledtwin_divider #(.CLOCKS((CLK_HZ + STEPS_PER_SECOND / 2) / STEPS_PER_SECOND)) u_oscillator (
        .clk_i(clk_i), .restart_i(!live), .tick_o(tick));
    ledtwin_blink u_blink0 (
        .clk_i(clk_i), .tick_i(tick), .restart_i(writes[PWM0] || !live),
        .prescale_i(psc0_q), .duty_i(pwm0_q), .on_o(blink[0]));
    ledtwin_blink u_blink1 (
        .clk_i(clk_i), .tick_i(tick), .restart_i(writes[PWM1] || !live),
        .prescale_i(psc1_q), .duty_i(pwm1_q), .on_o(blink[1]));

    wire [3:0] choices = {blink, 2'b10};
    wire [15:0] led_d;
    genvar led;
    generate
        for (led = 0; led < 16; led = led + 1) begin : g_led
            assign led_d[led] = choices[select_q[2*led+:2]];
        end
    endgenerate

    always @(posedge clk_i or negedge live) begin
        if (!live) begin
            {increment_q, pointer_q, psc0_q, psc1_q, select_q, led_q} <= 0;
            {pwm0_q, pwm1_q} <= 16'h8080;
        end else begin
            if (command) {increment_q, pointer_q} <= data[4:0];
            else if (increment_q && (write || sent))
                pointer_q <= points_q[LS3] ? INPUT0 : pointer_q + 1'b1;
            if (writes[PSC0]) psc0_q <= data;
            if (writes[PWM0]) pwm0_q <= data;
            if (writes[PSC1]) psc1_q <= data;
            if (writes[PWM1]) pwm1_q <= data;
            if (writes[LS0]) select_q[7:0] <= data;
            if (writes[LS1]) select_q[15:8] <= data;
            if (writes[LS2]) select_q[23:16] <= data;
            if (writes[LS3]) select_q[31:24] <= data;
            led_q <= led_d;
        end
    end

    // read_q and the target's shift register are the two stages that synchronise pin_i.
    always @(posedge clk_i) begin
        points_q <= {pointer_q == LS3, pointer_q == LS2, pointer_q == LS1, pointer_q == LS0,
                     pointer_q == PWM1, pointer_q == PSC1, pointer_q == PWM0, pointer_q == PSC0};
        case (pointer_q)
            INPUT0:  read_q <= pin_i[7:0];
            INPUT1:  read_q <= pin_i[15:8];
            PSC0:    read_q <= psc0_q;
            PWM0:    read_q <= pwm0_q;
            PSC1:    read_q <= psc1_q;
            PWM1:    read_q <= pwm1_q;
            LS0:     read_q <= select_q[7:0];
            LS1:     read_q <= select_q[15:8];
            LS2:     read_q <= select_q[23:16];
            LS3:     read_q <= select_q[31:24];
            default: read_q <= 8'hff;
        endcase
    end

    assign led_on_o = led_q;
endmodule

`default_nettype wire
