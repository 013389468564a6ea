module nib_ecc_enc (input [3:0] data, output [7:0] code);
  assign code = {^(data & 4'hE), ^(data & 4'hD), ^(data & 4'hB), ^(data & 4'h7), data};
endmodule

module nib_ecc_dec (input [7:0] code, output [3:0] data, output [3:0] syndrome);
  wire [3:0] d = code[3:0];
  assign syndrome = code[7:4] ^ {^(d & 4'hE), ^(d & 4'hD), ^(d & 4'hB), ^(d & 4'h7)};
  assign data = d ^ {syndrome == 4'hE, syndrome == 4'hD, syndrome == 4'hB, syndrome == 4'h7};
endmodule
