module ecc_bits (input [3:0] d, output [2:0] p);
  assign p = {^(d & 4'b1110), ^(d & 4'b1101), ^(d & 4'b1011)};
endmodule
