module byte_parity_enc (input [7:0] data, output [8:0] code);
  assign code = {^data, data};
endmodule
