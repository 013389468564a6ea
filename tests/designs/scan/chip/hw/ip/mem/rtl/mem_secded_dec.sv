module mem_secded_dec
  import mem_ecc_pkg::*;
(
    input  logic [71:0] code_i,
    output logic [63:0] data_o,
    output logic [ 1:0] err_o
);
  wire [7:0] syndrome = code_i[71:64] ^ checks_of(code_i[63:0]);
  always_comb for (int i = 0; i < 64; i++) data_o[i] = code_i[i] ^ (syndrome == Columns[8*i+:8]);
  assign err_o = {|syndrome & ~^syndrome, ^syndrome};
endmodule
