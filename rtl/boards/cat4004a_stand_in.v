`default_nettype none

// A CAT4004A on any board. ledtwin_ezdim_board lists the pins.
module cat4004a_stand_in (
    input wire       clk,
    inout wire [7:0] header
);
    ledtwin_ezdim_board #(.CHANNELS(4)) u_board (.clk_i(clk), .header_io(header));
endmodule

`default_nettype wire
