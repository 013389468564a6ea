module mem_secded_enc (
    input  logic [63:0] data_i,
    output logic [71:0] code_o
);
  assign code_o[63:0] = data_i;
  for (genvar row = 0; row < 8; row++) begin : gen_check
    assign code_o[64+row] = ^(data_i & mem_secded_pkg::Masks[row]);
  end
endmodule
