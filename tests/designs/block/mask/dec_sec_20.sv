// Gives only the bits to flip. The reader does the XOR.
module dec_sec_20 (input logic [24:0] i_block, output logic [24:0] o_mask);
  wire [4:0] s = i_block[24:20] ^ sec_pkg::parities(i_block[19:0]);

  always_comb begin
    for (int i = 0; i < 20; i++) o_mask[i] = s == sec_pkg::H[i];
    for (int i = 0; i < 5; i++) o_mask[20+i] = s == 5'd1 << i;
  end
endmodule
