`include "shuffled_pkg.sv"

module polar64_crc16_encoder (
    input logic clk, rst_n, start,
    input logic [23:0] data_in,
    output logic done,
    output logic [63:0] codeword
);
  delay_line #(65, 2) delay (.*, .in({start, shuffled_pkg::codeword_of(data_in)}), .out({done, codeword}));
endmodule
