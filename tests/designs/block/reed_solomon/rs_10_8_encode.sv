module rs_10_8_encode (
    input  logic [7:0][7:0] message,
    output logic [9:0][7:0] codeword
);
  assign codeword = {rs_pkg::q_and_p(message), message};
endmodule
