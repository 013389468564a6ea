// Modules without a partner. `bug` chooses a fault.
module hdr_bch_enc (
    input  logic [ 6:0] msg,
    input  logic [ 1:0] bug,
    output logic [14:0] cw
);
  logic [7:0] rest;
  always_comb begin
    rest = '0;
    for (int i = 6; i >= 0; i--)
      rest = (rest << 1) ^ (rest[7] ^ msg[i] ? (bug == 1 ? 8'hD3 : 8'hD1) : 8'h00);
  end
  assign cw = {msg, rest[7:1], rest[0] && bug != 2};
endmodule

module hamming_syndrome_calc (
    input  logic [11:0] r,
    input  logic [ 1:0] bug,
    output logic [ 3:0] s
);
  assign s = {^(r & 12'hF80), ^(r & (bug == 1 ? 12'h078 : 12'h878)), ^(r & 12'h666), ^(r & 12'h555)};
endmodule
