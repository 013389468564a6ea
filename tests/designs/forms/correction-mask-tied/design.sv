// A (12,8) Hamming pair whose decoder corrects only the bits that `armed` has.
module bank_ecc_enc (
    input  logic [ 7:0] data,
    output logic [11:0] code
);
  assign code = {^(data & 8'hF0), ^(data & 8'h8E), ^(data & 8'h6D), ^(data & 8'h5B), data};
endmodule

module bank_ecc_dec (
    input  logic [11:0] code,
    input  logic [ 7:0] armed,
    input  logic        bug,
    output logic [ 7:0] data,
    output logic        err
);
  logic [7:0] raw, flips;
  logic [3:0] s;
  assign raw = code[7:0];
  assign s = code[11:8] ^ {^(raw & 8'hF0), ^(raw & 8'h8E), ^(raw & 8'h6D), ^(raw & 8'h5B)};
  assign flips = {s == 12 && !bug, s == 11, s == 10, s == 9, s == 7, s == 6, s == 5, s == 3};
  assign data = raw ^ (flips & armed);
  assign err = |(flips & armed);
endmodule
