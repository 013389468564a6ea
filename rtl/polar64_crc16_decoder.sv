// Polar(64,40) + CRC-16 decoder: corrects up to 3 flips and rejects the rest.
// Latency 2, a frame every clock. docs/polar.md derives the algebra.
//
// Codeword bit j is named by the six-bit point y = ~j. After the transform, the frozen bit
// u_hat[~S] is the sum, over the flipped points, of the product of the coordinates in the set S.
// The sums for sets of up to two coordinates are enough to solve for three points.
module polar64_crc16_decoder (
    input  logic        clk,
    input  logic        rst_n,
    input  logic        start,
    input  logic [63:0] rx,
    output logic        done,
    output logic [23:0] data_out,
    output logic        valid
);
  import polar_common_pkg::*;

  typedef logic [STAGES-1:0] point_t;

  localparam int PARITY_POS = N - 1;
  localparam logic [N-1:0] CHECKED = frozen_mask() & ~(N'(1) << PARITY_POS);

  // What a flip at point y adds to u_hat: one row of the transform.
  function automatic logic [N-1:0] row_of(input point_t y);
    logic [N-1:0] row = '1;
    for (int i = 0; i < STAGES; i++) row &= ~LOW_HALF[i] | {N{y[i]}};
    return row;
  endfunction

  // Edge 0: transform.
  logic [N-1:0] u_hat_q;

  always_ff @(posedge clk) u_hat_q <= polar_transform64(rx);

  // Edge 1: locate.
  point_t m;  // the sum of the flipped points
  point_t b[STAGES];  // for flips at a, b and c, each non-zero row is a^b, a^c or b^c
  point_t p, q;  // two different non-zero rows; both 0 for a single flip

  always_comb begin
    for (int i = 0; i < STAGES; i++) m[i] = u_hat_q[PARITY_POS^(1<<i)];
    for (int i = 0; i < STAGES; i++) begin
      for (int k = 0; k < STAGES; k++) begin
        b[i][k] = i != k && (u_hat_q[PARITY_POS^(1<<i)^(1<<k)] ^ (m[i] & m[k]));
      end
    end
    p = '0;
    for (int i = STAGES - 1; i >= 0; i--) if (b[i] != '0) p = b[i];
    // Row i has bit i clear, so a row whose index is a set bit of p cannot be p again.
    q = '0;
    for (int i = STAGES - 1; i >= 0; i--) if (p[i]) q = b[i];
  end

  logic [N-1:0] u_located_q;
  point_t flip_a_q, flip_b_q, flip_c_q;

  always_ff @(posedge clk) begin
    u_located_q <= u_hat_q;
    flip_a_q <= m ^ p;
    flip_b_q <= m ^ q;
    flip_c_q <= m ^ p ^ q;
  end

  // Edge 2: correct and check.
  logic [N-1:0] u;
  logic [DATA_BITS-1:0] data;
  logic [CRC_BITS-1:0] crc;
  logic within_radius, valid_d;

  always_comb begin
    u = u_located_q ^ row_of(flip_a_q) ^ row_of(flip_b_q) ^ row_of(flip_c_q);
    {data, crc} = info_bits(u);
    // An even number of flips looks like an odd number with bit 63 (point 0) toggled.
    // With three other points, that toggle would be a fourth flip.
    within_radius = u_located_q[PARITY_POS] || flip_a_q == flip_b_q ||
        flip_a_q == '0 || flip_b_q == '0 || flip_c_q == '0;
    valid_d = within_radius && (u & CHECKED) == '0 && crc == crc16_ccitt24(data);
  end

  // Bit n says that edge n loaded a frame. Words without their bit are ignored, so need no reset.
  logic [1:0] busy_q;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      busy_q <= '0;
      done <= 1'b0;
      valid <= 1'b0;
      data_out <= '0;
    end else begin
      busy_q <= {busy_q[0], start};
      done <= busy_q[1];
      if (busy_q[1]) begin
        valid <= valid_d;
        data_out <= valid_d ? data : '0;
      end
    end
  end

endmodule
