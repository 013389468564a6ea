// Accepts a word that the divisor divides. Latency 0, a frame every clock.
module crc_parallel_checker #(
    parameter int K = 4,  // data bits
    parameter int R = 3   // check bits
) (
    input  logic           clk,
    input  logic           rst_n,
    input  logic           start,
    input  logic [K+R-1:0] rx,
    input  logic [  R-1:0] divisor,  // without its leading 1
    output logic           done,
    output logic [  R-1:0] syndrome,
    output logic           accept
);
  logic [R-1:0] remainder;

  crc_divider #(K, R) divider (.dividend(rx), .divisor, .remainder);

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {done, accept, syndrome} <= '0;
    end else begin
      done <= start;
      if (start) {accept, syndrome} <= {remainder == '0, remainder};
    end
  end

endmodule
