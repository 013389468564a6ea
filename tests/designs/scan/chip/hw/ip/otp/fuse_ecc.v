// Broken: a semicolon is missing.
module fuse_ecc_enc (input [3:0] d, output [4:0] c);
  assign c = {^d, d}
endmodule

module fuse_ecc_dec (input [4:0] c, output [3:0] q, output err);
  assign q = c[3:0];
  assign err = ^c;
endmodule
