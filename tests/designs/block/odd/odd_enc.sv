module odd_enc (
    input  logic [31:0] data,
    output logic [32:0] code
);
  assign code = {^data, data};
endmodule
