module tag_decode (
  input  tag_pkg::line_t data_i,
  output logic [7:0]     data_o,
  output logic [1:0]     err_o    // {double, single}
);
  logic [4:0] syndrome;
  logic [2:0] unused_pad;

  assign unused_pad = data_i.pad;
  assign syndrome = data_i.ecc ^ tag_pkg::ecc_of(data_i.tag);
  assign err_o = {|syndrome & ~^syndrome, ^syndrome};
  always_comb
    for (int i = 0; i < 8; i++) data_o[i] = data_i.tag[i] ^ (syndrome == tag_pkg::column(i));
endmodule
