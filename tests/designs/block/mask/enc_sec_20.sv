module enc_sec_20 (input logic [19:0] i_info, output logic [24:0] o_block);
  assign o_block = {sec_pkg::parities(i_info), i_info};
endmodule
