// Polar(64,40) + CRC-16 encoder. Latency 2, a frame every clock.
module polar64_crc16_encoder (
    input  logic        clk,
    input  logic        rst_n,
    input  logic        start,
    input  logic [23:0] data_in,
    output logic        done,
    output logic [63:0] codeword
);
  import polar_common_pkg::*;

  // Bit n says that edge n loaded a frame. Words without their bit are ignored, so need no reset.
  logic [1:0] busy_q;
  logic [DATA_BITS-1:0] data_q;
  logic [N-1:0] u_q;

  always_ff @(posedge clk) begin
    data_q <= data_in;
    u_q <= build_u(data_q, crc16_ccitt24(data_q));
  end

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      busy_q <= '0;
      done <= 1'b0;
      codeword <= '0;
    end else begin
      busy_q <= {busy_q[0], start};
      done <= busy_q[1];
      if (busy_q[1]) codeword <= polar_transform64(u_q);
    end
  end

endmodule
