// Faulty: the loop stops one bit short.
module mem_secded_cor
  import mem_ecc_pkg::*;
(
    input  logic [71:0] code_i,
    output logic [71:0] code_o,
    output logic        uncorrectable_o
);
  wire [7:0] syndrome = code_i[71:64] ^ checks_of(code_i[63:0]);
  always_comb begin
    code_o = code_i;
    for (int i = 0; i < 63; i++) code_o[i] ^= syndrome == Columns[8*i+:8];
    for (int i = 0; i < 8; i++) code_o[64+i] ^= syndrome == 8'd1 << i;
  end
  assign uncorrectable_o = |syndrome & ~^syndrome;
endmodule
