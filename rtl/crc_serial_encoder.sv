// The same codeword as crc_parallel_encoder, from a shift register that takes one bit per clock.
// Latency K; the next start may come at the edge after done.
module crc_serial_encoder #(
    parameter int K = 4,  // data bits
    parameter int R = 3   // check bits
) (
    input  logic           clk,
    input  logic           rst_n,
    input  logic           start,
    input  logic [  K-1:0] data_in,
    input  logic [  R-1:0] divisor,  // without its leading 1
    output logic           done,
    output logic [K+R-1:0] codeword
);
  if (K < 1 || R < 1) begin : bad_parameters
    $error("crc_serial_encoder: K and R must be at least 1");
  end

  localparam int COUNT_BITS = $clog2(K + 1);

  logic [COUNT_BITS-1:0] bits_left_q;
  logic [K-1:0] data_d, data_q;
  logic [R-1:0] divisor_q, remainder_d, remainder_q;

  // The data rotates, so that it is whole again after K clocks. It enters at the top of the
  // remainder, which multiplies it by x^R without R further clocks.
  assign data_d = (data_q << 1) | (data_q >> (K - 1));
  assign remainder_d = (remainder_q << 1) ^ (divisor_q & {R{remainder_q[R-1] ^ data_q[K-1]}});

  always_ff @(posedge clk) begin
    data_q <= start ? data_in : data_d;
    remainder_q <= start ? '0 : remainder_d;
    if (start) divisor_q <= divisor;
  end

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      bits_left_q <= '0;
      done <= 1'b0;
      codeword <= '0;
    end else begin
      if (start) bits_left_q <= COUNT_BITS'(K);
      else if (bits_left_q != '0) bits_left_q <= bits_left_q - 1'b1;
      done <= bits_left_q == 1;
      if (bits_left_q == 1) codeword <= {data_d, remainder_d};
    end
  end

endmodule
