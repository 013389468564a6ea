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
  logic [CRC_BITS-1:0] check;  // the CRC that goes with data_q
  logic [N-1:0] u_q;

  always_ff @(posedge clk) begin
    data_q <= data_in;
    u_q <= build_u(data_q, check);
  end

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      busy_q   <= '0;
      codeword <= '0;
    end else begin
      busy_q <= {busy_q[0], start};
      if (busy_q[1]) codeword <= polar_transform64(u_q);
    end
  end

  if (HARDENED == 0) begin : plain
    assign check = crc16_ccitt24(data_q);

    always_ff @(posedge clk or negedge rst_n) begin
      if (!rst_n) done <= 1'b0;
      else done <= busy_q[1];
    end
  end else begin : hardened
    // The CRC is made ahead of the first register, so no register holds the payload without it.
    // The chain from start to done gets a second copy. That is inverted, so that synthesis does not
    // merge the two.
    logic [CRC_BITS-1:0] crc_q;
    (* keep *) logic [2:0] idle_q;
    logic done_q;

    always_ff @(posedge clk) crc_q <= crc16_ccitt24(data_in);

    always_ff @(posedge clk or negedge rst_n) begin
      if (!rst_n) begin
        idle_q <= '1;
        done_q <= 1'b0;
      end else begin
        idle_q <= {idle_q[1:0], !start};
        done_q <= busy_q[1];
      end
    end

    assign check = crc_q;
    assign done  = done_q && !idle_q[2];
  end

endmodule
