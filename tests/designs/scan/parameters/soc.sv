package bus_pkg;
  localparam int BYTES = 2;
  localparam int DATA_BITS = 8 * BYTES;
endpackage

module lane #(parameter W = 4, parameter GUARDED = 1) (input we, input addr, input [W-1:0] wdata, output alarm);
  wire parity;
  if (GUARDED) begin : guard
    lane_parity_enc #(.WIDTH(W), .ODD(1'b1)) give (wdata, parity);
    lane_parity_dec #(W, 1) take (wdata, parity, alarm);
  end else begin : bare
    assign alarm = 0;
  end
endmodule

module soc;
  import bus_pkg::*;
  lane #(.W(DATA_BITS)) data_lane ();
  lane #(.W($clog2(1024) + 2)) address_lane ();
  lane #(.W(64), .GUARDED(0)) debug_lane ();
endmodule
