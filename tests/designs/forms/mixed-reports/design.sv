// A (13,8) SECDED code with a one-hot status and the number of the corrected bit, and the same code
// beside a parity bit for a tag. `bug` chooses a fault.
package slot_pkg;
  localparam logic [39:0] COLUMNS = {5'h1A, 5'h19, 5'h16, 5'h15, 5'h13, 5'h0E, 5'h0D, 5'h0B};

  function automatic logic [4:0] checks_of(logic [7:0] data);
    checks_of = '0;
    for (int i = 0; i < 8; i++) if (data[i]) checks_of ^= COLUMNS[5*i+:5];
  endfunction

  function automatic logic [12:0] flips_of(logic [4:0] s);
    for (int i = 0; i < 8; i++) flips_of[i] = s == COLUMNS[5*i+:5];
    for (int i = 0; i < 5; i++) flips_of[8+i] = s == 5'd1 << i;
  endfunction
endpackage

module slot_enc (
    input  logic [ 7:0] d,
    output logic [12:0] q
);
  assign q = {slot_pkg::checks_of(d), d};
endmodule

module slot_dec (
    input  logic [12:0] d,
    input  logic [ 1:0] bug,
    output logic [ 7:0] q,
    output logic [ 2:0] ecc_status,
    output logic [ 3:0] fixed_bit
);
  logic [ 4:0] s;
  logic [12:0] flips;
  assign s = d[12:8] ^ slot_pkg::checks_of(d[7:0]);
  assign flips = slot_pkg::flips_of(s);
  assign q = d[7:0] ^ flips[7:0];
  assign ecc_status = s == 0 ? 3'b100 : {bug == 1 && s == 5'h03, |flips, ~|flips};
  always_comb begin
    fixed_bit = '0;
    for (int i = 0; i < 13; i++) if (flips[i]) fixed_bit = 4'(i + 1);
    if (bug == 2 && flips[5]) fixed_bit = 4'd14;
  end
endmodule

module tagged_secded_enc (
    input  logic [12:0] data,
    output logic [18:0] code
);
  assign code = {slot_pkg::checks_of(data[12:5]), data[12:5], ^data[4:0], data[4:0]};
endmodule

module tagged_secded_dec (
    input  logic [18:0] code,
    input  logic [ 1:0] bug,
    output logic [12:0] data,
    output logic        sbe,
    output logic        dbe,
    output logic        tag_bad
);
  logic [ 4:0] s;
  logic [12:0] flips;
  assign s = code[18:14] ^ slot_pkg::checks_of(code[13:6]);
  assign flips = slot_pkg::flips_of(s);
  assign data = {code[13:6] ^ flips[7:0], code[4:0]};
  assign sbe = |flips;
  assign dbe = |s && !sbe;
  assign tag_bad = bug != 2 && ^(code[5:0] & (bug == 1 ? 6'h3B : 6'h3F));
endmodule
