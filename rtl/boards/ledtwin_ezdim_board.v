`default_nettype none

// A CAT400xA on any board. From header_io[0]: EN/DIM, the LEDs, and then pins that may be left open:
// power good, not hot, cool.
module ledtwin_ezdim_board #(
    parameter integer CHANNELS = 4
) (
    input wire                clk_i,
    inout wire [CHANNELS+3:0] header_io
);
    wire ready, en_dim, power_good, not_hot, cool, unused_awake;
    wire [4:0] unused_level;
    wire [CHANNELS-1:0] led_pwm, unused_on, unused_pins;

    ledtwin_power_on u_power_on (.clk_i(clk_i), .hold_i(1'b0), .ready_o(ready));
    ledtwin_pads #(.WIDTH(CHANNELS + 4), .NO_PULL_UP(1)) u_pads (
        .pad_io(header_io), .drive_i({3'b0, led_pwm, 1'b0}),
        .level_o({cool, not_hot, power_good, unused_pins, en_dim}));
    ledtwin_ezdim #(.CHANNELS(CHANNELS)) u_chip (
        .clk_i(clk_i), .en_dim_i(en_dim), .uvlo_i(!ready || !power_good), .hot_i(!not_hot), .cool_i(cool),
        .awake_o(unused_awake), .level_o(unused_level), .led_on_o(unused_on), .led_pwm_o(led_pwm));
endmodule

`default_nettype wire
