// Bits 4 i to 4 i + 3 of hmat are the column of data bit i.
module otp_ecc_enc (input [7:0] prog_data, input [31:0] hmat, output logic [11:0] fuse_cw);
  always_comb begin
    fuse_cw = {4'h0, prog_data};
    for (int i = 0; i < 8; i++) if (prog_data[i]) fuse_cw[11:8] ^= hmat[4*i+:4];
  end
endmodule

module otp_ecc_dec (input [11:0] fuse_cw, input [31:0] hmat, output logic [7:0] sense_data, output err);
  logic [3:0] s;
  always_comb begin
    s = fuse_cw[11:8];
    for (int i = 0; i < 8; i++) if (fuse_cw[i]) s ^= hmat[4*i+:4];
    for (int i = 0; i < 8; i++) sense_data[i] = fuse_cw[i] ^ (s == hmat[4*i+:4]);
`ifdef TOP_BIT_UNCORRECTED
    sense_data[7] = fuse_cw[7];
`endif
  end
  assign err = |s;
endmodule
