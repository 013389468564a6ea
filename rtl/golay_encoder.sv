// Golay encoder: {data, check bits}, and for N = 24 even parity. Latency 0, a frame every clock.
module golay_encoder #(
    parameter int N = 24
) (
    input  logic         clk,
    input  logic         rst_n,
    input  logic         start,
    input  logic [ 11:0] data_in,
    output logic         done,
    output logic [N-1:0] codeword
);
  if (N != 23 && N != 24) begin : bad_parameters
    $error("golay_encoder: N must be 23 or 24");
  end

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {done, codeword} <= '0;
    end else begin
      done <= start;
      if (start) codeword <= N'({data_in, golay_pkg::lower_half(data_in)} >> (24 - N));
    end
  end

endmodule
