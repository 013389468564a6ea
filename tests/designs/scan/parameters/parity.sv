// Sound up to 24 bits. Past those, the encoder and the decoder both leave bits out.
module lane_parity_enc #(parameter WIDTH = 8, parameter ODD = 0) (input [WIDTH-1:0] data, output parity);
  localparam SEEN = WIDTH < 24 ? WIDTH : 24;
  assign parity = ^data[SEEN-1:0] ^ ODD[0];
endmodule

module lane_parity_dec #(parameter BITS = 8, parameter ODD = 0) (input [BITS-1:0] data, input parity, output error);
  localparam SEEN = BITS < 24 ? BITS : 24;
  assign error = ^data[SEEN-1:0] ^ parity ^ ODD[0];
endmodule
