module polar64_crc16_encoder
  import search_pkg::*;
(
    input logic clk, rst_n, start,
    input logic [23:0] data_in,
    output logic done,
    output logic [63:0] codeword
);
  logic [1:0] started;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) {done, started} <= '0;
    else {done, started} <= {started, start};
  end

  always_ff @(posedge clk) if (start) codeword <= transform(place({data_in, crc_of(data_in)}));

endmodule
