// RS(15,11) encoder over GF(16), polynomial 0x13, first root 1. dp is high for data and low for parity.
// y follows each enabled clock, with no valid. Shifting the parity out clears it for the next frame.
module rsenc (input clk, nrst, ena, dp, input [3:0] x, output reg [3:0] y);
  function automatic [3:0] mul(input [3:0] fa, input [3:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 3; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[3] ? 4'h3 : 4'h0) ^ (fb[fi] ? fa : 4'h0);
    end
  endfunction
  reg [15:0] r;
  wire [3:0] fbk = dp ? x ^ r[15:12] : 4'd0;
  always @(posedge clk or negedge nrst)
    if (!nrst) {y, r} <= 0;
    else if (ena) {y, r} <= {dp ? x : r[15:12], (r << 4) ^ {mul(fbk, 13), mul(fbk, 12), mul(fbk, 8), mul(fbk, 7)}};
endmodule
