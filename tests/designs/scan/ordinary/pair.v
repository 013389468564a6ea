module nibble_secded_enc (input [3:0] data, output [7:0] code);
  assign code = {^(data & 4'hE), ^(data & 4'hD), ^(data & 4'hB), ^(data & 4'h7), data};
endmodule

module nibble_secded_dec (input [7:0] code, output [3:0] data, output single_err, output double_err);
  wire [3:0] raw = code[3:0];
  wire [3:0] s = code[7:4] ^ {^(raw & 4'hE), ^(raw & 4'hD), ^(raw & 4'hB), ^(raw & 4'h7)};
  assign data = raw ^ {s == 4'hE, s == 4'hD, s == 4'hB, s == 4'h7};
  assign single_err = ^s;
  assign double_err = s != 0 && !(^s);
endmodule
