// The packet header of a camera link. The camera has the encoder.
module hdr_check (clk, in_vld, hdr, ecc, out_vld, fixed_hdr, corrected, fatal);
  `include "csi_masks.inc"
  input clk, in_vld;
  input [23:0] hdr;
  input [5:0] ecc;
  output reg out_vld, corrected, fatal;
  output reg [23:0] fixed_hdr;

  reg [5:0] syn;
  reg [23:0] hit;
  integer i, j;
  always @* begin
    for (j = 0; j < 6; j = j + 1) syn[j] = ecc[j] ^ (^(hdr & MASKS[24*j+:24]));
    for (i = 0; i < 24; i = i + 1) begin
      hit[i] = 1'b1;
      for (j = 0; j < 6; j = j + 1) hit[i] = hit[i] & (syn[j] == MASKS[24*j+i]);
    end
  end
  always @(posedge clk) begin
    out_vld <= in_vld;
    fixed_hdr <= hdr ^ hit;
    corrected <= ^syn;
    fatal <= |syn & ~^syn;
  end
endmodule
