module mem_secded_enc (input logic [63:0] data_i, output logic [71:0] code_o);
  assign code_o = {mem_ecc_pkg::checks_of(data_i), data_i};
endmodule
