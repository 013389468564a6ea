module ecc_enc (input [3:0] d, output [6:0] c);
  wire [2:0] p;
  ecc_bits bits (d, p);
  assign c = {p, d};
endmodule
