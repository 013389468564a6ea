module ecc_dec (input [11:0] c, output [7:0] q, output err);
  wire [3:0] p;
  ecc_bits bits (c[7:0], p);
  wire [3:0] s = p ^ c[11:8];
  assign q = c[7:0] ^ {s == 12, s == 11, s == 10, s == 9, s == 7, s == 6, s == 5, s == 3};
  assign err = s != 0;
endmodule
