// Polar(64,40) + CRC-16 encoder. Latency 2, a frame every clock.
//
// With HARDENED = 1, no single upset of a flip-flop gives a wrong command; see docs/upset.md.
module polar64_crc16_encoder #(
    parameter int HARDENED = 0
) (
    input  logic        clk,
    input  logic        rst_n,
    input  logic        start,
    input  logic [23:0] data_in,
    output logic        done,
    output logic [63:0] codeword
);
  import polar_common_pkg::*;

  if (HARDENED != 0 && HARDENED != 1) begin : bad_parameters
    $error("polar64_crc16_encoder: HARDENED must be 0 or 1");
  end

  // Bit n says that edge n loaded a frame. Words without their bit are ignored, so need no reset.
  logic [1:0] busy_q;
  logic [DATA_BITS-1:0] data_q;
  logic [N-1:0] u_q;

  if (HARDENED == 0) begin : plain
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
  end else begin : hardened
    // The CRC is made ahead of the first register, so no register holds the payload without it.
    // The chain from start to done gets a second copy. That is inverted, so that synthesis does not
    // merge the two.
    logic [CRC_BITS-1:0] crc_q;
    (* keep *) logic [2:0] idle_q;
    logic done_q;

    always_ff @(posedge clk) begin
      data_q <= data_in;
      crc_q <= crc16_ccitt24(data_in);
      u_q <= build_u(data_q, crc_q);
    end

    always_ff @(posedge clk or negedge rst_n) begin
      if (!rst_n) begin
        {done_q, busy_q} <= '0;
        idle_q <= '1;
        codeword <= '0;
      end else begin
        {done_q, busy_q} <= {busy_q, start};
        idle_q <= {idle_q[1:0], !start};
        if (busy_q[1]) codeword <= polar_transform64(u_q);
      end
    end

    assign done = done_q && !idle_q[2];
  end

endmodule
