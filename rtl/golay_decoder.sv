// Golay decoder: corrects 3 flips and, for N = 24, rejects 4. For N = 23 every word is valid.
module golay_decoder #(
    parameter int N = 24,
    parameter bit COMPACT = 1'b0  // 0: latency 2, a frame every clock. 1: latency 94, fewest LUTs.
) (
    input  logic         clk,
    input  logic         rst_n,
    input  logic         start,
    input  logic [N-1:0] rx,
    output logic         done,
    output logic [ 11:0] data_out,
    output logic         valid
);
  if (N != 23 && N != 24) begin : bad_parameters
    $error("golay_decoder: N must be 23 or 24");
  end

  if (COMPACT) begin : compact
    golay_decoder_compact #(N) decoder (.*);
  end else begin : pipelined
    golay_decoder_pipelined #(N) decoder (.*);
  end

endmodule
