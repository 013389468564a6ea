// Appends the remainder of data * x^R. The divisor may differ from frame to frame.
// Latency 0, a frame every clock.
module crc_parallel_encoder #(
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
  logic [R-1:0] remainder;

  crc_divider #(K, R) divider (.dividend({data_in, R'(0)}), .divisor, .remainder);

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      done <= 1'b0;
      codeword <= '0;
    end else begin
      done <= start;
      if (start) codeword <= {data_in, remainder};
    end
  end

endmodule
