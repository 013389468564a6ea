// SPOIL is XORed into the payload, so a test can make the result depend on what it adds.
module polar64_crc16_encoder (
    input logic clk, rst_n, start,
    input logic [23:0] data_in,
    output logic done,
    output logic [63:0] codeword
);
  import plain_pkg::*;
  logic [1:0] busy;
  logic [23:0] spoil;

`ifdef SPOIL
  assign spoil = `SPOIL;
`else
  assign spoil = '0;
`endif

  always_ff @(posedge clk or negedge rst_n) {done, busy} <= rst_n ? {busy, start} : '0;
  always_ff @(posedge clk) if (start) codeword <= butterfly(u_of(data_in ^ spoil));
endmodule
