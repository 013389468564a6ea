// A (13,8) SECDED code: eight data bits, and above them five check bits.
module reg_secded_enc (
    input  logic [ 7:0] data,
    output logic [12:0] code
);
  assign code[7:0] = data;
  assign code[8] = ^(data & 8'b0101_1011);
  assign code[9] = ^(data & 8'b0110_1101);
  assign code[10] = ^(data & 8'b1000_1110);
  assign code[11] = ^(data & 8'b1111_0000);
  assign code[12] = ^(data & 8'b1011_0111);
endmodule
