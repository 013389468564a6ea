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

  logic [N-13:0] parities;

  // Division is linear, so each bit is the parity of one column of P. Taken singly, most columns
  // need two LUTs; a chain of dividers would need more.
  for (genvar i = 0; i < N - 12; i++) begin : column
    localparam logic [11:0] TAPS = golay_pkg::upper_half(12'b1 << (i + 24 - N));
    assign parities[i] = ^(data_in & TAPS);
  end

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {done, codeword} <= '0;
    end else begin
      done <= start;
      if (start) codeword <= {data_in, parities};
    end
  end

endmodule
