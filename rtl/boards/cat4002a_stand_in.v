`default_nettype none

// A CAT4002A on any board. ledtwin_ezdim_board lists the pins.
module cat4002a_stand_in (
    input wire       clk,
    inout wire [5:0] header
);
    ledtwin_ezdim_board #(.CHANNELS(2)) u_board (.clk_i(clk), .header_io(header));
endmodule

`default_nettype wire
