// Pipelined, with latency 5. It accepts a word if the data that it found encodes to within 3 of it.
`include "shuffled_pkg.sv"

module polar64_crc16_decoder (
    input logic clk, rst_n, start,
    input logic [63:0] rx,
    output logic done,
    output logic [23:0] data_out,
    output logic valid
);
  import shuffled_pkg::*;

  function automatic logic [24:0] decode(input logic [63:0] word);
    logic [63:0] rest = mirror(word);
    logic [63:0] u;
    logic [23:0] data;
    for (int order = 3; order >= 0; order--) rest = peel(rest, order);
    u = partial_butterfly(mirror(word) ^ rest, '1);
    for (int k = 0; k < 24; k++) data[23-k] = u[63-POSITIONS[k]];
    return {$countones(codeword_of(data) ^ word) <= 3, data};
  endfunction

  logic [24:0] result;

  always_ff @(posedge clk) if (start) result <= decode(rx);

  delay_line #(1, 5) done_delay (.*, .in(start), .out(done));
  delay_line #(25, 4) result_delay (.*, .in(result), .out({valid, data_out}));

endmodule
