// Faulty: without an overall parity bit, this is no SECDED code.
module line_secded_gen (input [7:0] data, output [4:0] check);
  assign check = {^(data & 8'h0F), ^(data & 8'hF0), ^(data & 8'h8E), ^(data & 8'h6D), ^(data & 8'h5B)};
endmodule
