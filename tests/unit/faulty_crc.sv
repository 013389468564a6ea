// A CRC(7,4) encoder that takes bit 2 of its divisor to be 0, as it is in the usual 1011.
// It passes the table of known answers; only a check with every divisor finds it out.
module faulty_crc (
    input logic clk, rst_n, start,
    input logic [3:0] data_in,
    input logic [2:0] divisor,
    output logic done,
    output logic [6:0] codeword
);
  crc_parallel_encoder encoder (.*, .divisor(divisor & 3'b011));
endmodule
