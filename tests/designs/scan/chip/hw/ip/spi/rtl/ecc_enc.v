// The names are those of another block, and the code is not.
module ecc_enc (input [7:0] d, output [11:0] c);
  assign c[7:0] = d;
  ecc_bits bits (d, c[11:8]);
endmodule
