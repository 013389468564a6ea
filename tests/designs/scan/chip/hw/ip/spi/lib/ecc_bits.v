module ecc_bits (input [7:0] d, output [3:0] p);
  assign p = {^(d & 8'hF0), ^(d & 8'h8E), ^(d & 8'h6D), ^(d & 8'h5B)};
endmodule
