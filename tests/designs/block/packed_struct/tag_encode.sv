module tag_encode (
  input  logic [7:0]     data_i,
  output tag_pkg::line_t data_o
);
  assign data_o = '{pad: 3'b000, ecc: tag_pkg::ecc_of(data_i), tag: data_i};
endmodule
