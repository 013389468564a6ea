// Polar(64,40) + CRC-16 decoder: corrects up to 3 flips and rejects the rest.
// Latency 2, a frame every clock. docs/polar.md derives the algebra.
//
// Codeword bit j is named by the six-bit point y = ~j. After the transform, the frozen bit
// u_hat[~S] is the sum, over the flipped points, of the product of the coordinates in the set S.
// The sums for sets of up to two coordinates are enough to solve for three points.
//
// With HARDENED = 1, no single upset of a flip-flop gives a wrong command; see docs/upset.md.
module polar64_crc16_decoder #(
    parameter int HARDENED = 0
) (
    input  logic        clk,
    input  logic        rst_n,
    input  logic        start,
    input  logic [63:0] rx,
    output logic        done,
    output logic [23:0] data_out,
    output logic        valid
);
  import polar_common_pkg::*;

  if (HARDENED != 0 && HARDENED != 1) begin : bad_parameters
    $error("polar64_crc16_decoder: HARDENED must be 0 or 1");
  end

  typedef logic [N-1:0] word_t;

  localparam int PARITY_POS = N - 1;

  // A point is held in a whole word, with coordinate i at the place where u_hat sums it. So points
  // need no gathering, and simulate as single words; synthesis drops the other 58 bits.
  typedef word_t point_t;

  function automatic int place_of(input int coordinate);
    return PARITY_POS ^ (1 << coordinate);
  endfunction

  // The places of coordinate `first` and above.
  function automatic word_t coordinates_from(input int first);
    word_t places = '0;
    for (int i = 0; i < STAGES; i++) places[place_of(i)] = i >= first;
    return places;
  endfunction

  localparam word_t POINT = coordinates_from(0);

  // Solving for the flips makes these frozen bits 0, whatever was received: the sums of single
  // coordinates, and of pairs with coordinate 0.
  localparam word_t SOLVED = POINT | (coordinates_from(1) >> 1);
  localparam word_t CHECKED = frozen_mask() & ~SOLVED & ~(word_t'(1) << PARITY_POS);

  // Row i of B[i][k] = sum(y[i] y[k]) ^ sum(y[i]) sum(y[k]), with a zero diagonal.
  // For flips at a, b and c, each row is 0, a^b, a^c or b^c. For one flip, all are 0.
  function automatic point_t b_row(input word_t u_hat, input int i);
    point_t pair_sums = u_hat << (1 << i);
    point_t products = u_hat & {N{u_hat[place_of(i)]}};
    return (pair_sums ^ products) & POINT & ~LOW_HALF[i];
  endfunction

  // B is symmetric, so its first non-zero row has nothing left of the diagonal.
  function automatic point_t first_row(input word_t u_hat);
    point_t first = '0;
    for (int i = STAGES - 2; i >= 0; i--) begin
      point_t row = b_row(u_hat, i) & coordinates_from(i + 1);
      if (row != '0) first = row;
    end
    return first;
  endfunction

  // Where p has coordinate i, row i is not 0; nor is it p, as its own coordinate i is clear.
  function automatic point_t other_row(input word_t u_hat, input point_t p);
    point_t other = '0;
    for (int i = 1; i < STAGES; i++) if (p[place_of(i)]) other = b_row(u_hat, i);
    return other;
  endfunction

  // What a flip at point y adds to u_hat: one row of the transform.
  function automatic word_t effect_of(input point_t y);
    word_t effect = '1;
    for (int i = 0; i < STAGES; i++) effect &= ~LOW_HALF[i] | {N{y[place_of(i)]}};
    return effect;
  endfunction

  // Edge 0: transform, and find p, the difference of two of the flips.
  word_t u_hat_q;
  point_t p_q;

  always_ff @(posedge clk) begin : transform
    word_t u_hat;
    u_hat = polar_transform64(rx);
    u_hat_q <= u_hat;
    p_q <= first_row(u_hat);
  end

  // Edge 1: locate and correct. For one flip, the three points coincide and act as one.
  point_t m, q, flip_a, flip_b, flip_c;
  word_t u_q;
  logic within_radius_q;

  always_comb begin
    m = u_hat_q & POINT;  // the sum of the flips
    q = other_row(u_hat_q, p_q);
    flip_a = m ^ p_q;
    flip_b = m ^ q;
    flip_c = m ^ p_q ^ q;
  end

  always_ff @(posedge clk) begin
    u_q <= u_hat_q ^ effect_of(flip_a) ^ effect_of(flip_b) ^ effect_of(flip_c);
    // An even number of flips looks like an odd number with bit 63 (point 0) toggled.
    // Beside three other points, that toggle would be a fourth flip.
    within_radius_q <= u_hat_q[PARITY_POS] || p_q == '0 ||
        flip_a == '0 || flip_b == '0 || flip_c == '0;
  end

  // Edge 2: check. The result is {valid, data}, or all zeros.
  function automatic logic [DATA_BITS:0] checked(input word_t u, input logic within_radius);
    logic [DATA_BITS:0] result = '0;
    if (within_radius && (u & CHECKED) == '0) begin
      logic [K-1:0] info = info_bits(u);
      logic [DATA_BITS-1:0] data = info[K-1:CRC_BITS];
      logic [CRC_BITS-1:0] crc = info[CRC_BITS-1:0];
      if (crc == crc16_ccitt24(data)) result = {1'b1, data};
    end
    return result;
  endfunction

  logic [DATA_BITS:0] result_d;

  assign result_d = checked(u_q, within_radius_q);

  // Bit n says that edge n loaded a frame. Words without their bit are ignored, so need no reset.
  logic [1:0] busy_q;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      busy_q <= '0;
      data_out <= '0;
    end else begin
      busy_q <= {busy_q[0], start};
      if (busy_q[1]) data_out <= result_d[DATA_BITS-1:0];
    end
  end

  if (HARDENED == 0) begin : plain
    always_ff @(posedge clk or negedge rst_n) begin
      if (!rst_n) begin
        done  <= 1'b0;
        valid <= 1'b0;
      end else begin
        done <= busy_q[1];
        if (busy_q[1]) valid <= result_d[DATA_BITS];
      end
    end
  end else begin : hardened
    // The code itself guards the first two stages. The result gets a parity bit, and the chain from
    // start to done a second copy. That is inverted, so that synthesis does not merge the two.
    (* keep *) logic [2:0] idle_q;
    logic done_q, valid_q, parity_q;

    always_ff @(posedge clk or negedge rst_n) begin
      if (!rst_n) begin
        idle_q   <= '1;
        done_q   <= 1'b0;
        valid_q  <= 1'b0;
        parity_q <= 1'b0;
      end else begin
        idle_q <= {idle_q[1:0], !start};
        done_q <= busy_q[1];
        if (busy_q[1]) begin
          valid_q  <= result_d[DATA_BITS];
          parity_q <= result_d[DATA_BITS] && ~^(info_bits(u_q) >> CRC_BITS);
        end
      end
    end

    assign done  = done_q && !idle_q[2];
    assign valid = valid_q && parity_q == ~^data_out;
  end

endmodule
