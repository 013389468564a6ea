// The small form of golay_decoder, by Kasami's error trapping. Latency 94; the next start may come
// at the edge after done.
//
// The 23-bit code is cyclic, so the word and its syndrome can rotate together. Any 3 flips can be
// rotated into the 11 check bits, but for at most one at bit 16 or 17. There the syndrome shows
// them directly. The word makes four turns: one to divide it, and one for each of the three cases.
module golay_decoder_compact #(
    parameter int N = 24
) (
    input  logic         clk,
    input  logic         rst_n,
    input  logic         start,
    input  logic [N-1:0] rx,
    output logic         done,
    output logic [ 11:0] data_out,
    output logic         valid
);
  import golay_pkg::*;

  typedef enum logic [1:0] {DIVIDE, TRY_NONE, TRY_16, TRY_17} turn_e;

  localparam logic [4:0] LAST_STEP = 5'd22;
  localparam logic [10:0] SYNDROME_16 = check_bits(12'b1 << (16 - 11));
  localparam logic [10:0] SYNDROME_17 = check_bits(12'b1 << (17 - 11));

  function automatic logic [22:0] rotated(input logic [22:0] word);
    return {word[21:0], word[22]};
  endfunction

  turn_e turn_q;
  logic [4:0] step_q;
  logic [22:0] word_q;
  logic [10:0] syndrome_q;
  logic odd_q;  // the parity of all N bits
  logic busy_q, repairing_q, finishing_q;
  logic turn_ends, incoming;

  assign turn_ends = step_q == LAST_STEP;
  assign incoming = turn_q == DIVIDE && !repairing_q && word_q[22];

  // The flips that would explain the syndrome in this turn.
  logic [10:0] check_flips;
  logic [3:0] weight;
  logic trapped, found_q, three_q;
  logic [22:0] repair_q;

  assign check_flips = syndrome_q ^ (turn_q == TRY_16 ? SYNDROME_16 : '0) ^
      (turn_q == TRY_17 ? SYNDROME_17 : '0);
  golay_weight counter (.word({turn_q == TRY_16 || turn_q == TRY_17, check_flips}), .weight);
  assign trapped = turn_q != DIVIDE && !found_q && weight[3:2] == '0;

  always_ff @(posedge clk) begin
    // The repair comes a clock late, and so one place further round.
    repair_q <= trapped && !start ?
        rotated({5'b0, turn_q == TRY_17, turn_q == TRY_16, 5'b0, check_flips}) : '0;
    if (start) begin
      word_q <= rx[N-1-:23];
      odd_q <= rx[0];
      turn_q <= DIVIDE;
      {step_q, syndrome_q, found_q} <= '0;
    end else begin
      word_q <= rotated(word_q ^ repair_q);
      odd_q <= odd_q ^ incoming;
      syndrome_q <= divide_step(syndrome_q, incoming);
      step_q <= turn_ends ? '0 : step_q + 1'b1;
      if (turn_ends) turn_q <= turn_e'(turn_q + 1'b1);
      if (trapped) {found_q, three_q} <= {1'b1, weight[1:0] == 2'd3};
    end
  end

  // After four turns, one clock makes the last repair, and the next gives the result.
  logic valid_d;

  // Three flips in 23 bits, yet even parity in 24: there was a fourth.
  assign valid_d = N == 23 || !three_q || odd_q;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {busy_q, repairing_q, finishing_q, done, valid, data_out} <= '0;
    end else begin
      repairing_q <= busy_q && turn_ends && turn_q == TRY_17;
      busy_q <= start || (busy_q && !repairing_q);
      {done, finishing_q} <= {finishing_q, repairing_q};
      if (finishing_q) {valid, data_out} <= valid_d ? {1'b1, word_q[0], word_q[22:12]} : '0;
    end
  end

endmodule
