// Software decodes these.
module tag_hamming_encode (input clk, input [10:0] tag, output reg [3:0] ecc);
  always @(posedge clk) ecc <= {^(tag & 11'h7F0), ^(tag & 11'h78E), ^(tag & 11'h66D), ^(tag & 11'h55B)};
endmodule
