// A valid/ready state machine that takes one word, works for three cycles, and offers the result.
module shell_machine #(
    parameter int WORD = 8,
    parameter int RESULT = 8,
    parameter bit V4 = 0  // It hangs once it has given a result that had to wait while a word did too.
) (
    input  logic              clk,
    input  logic              rst,
    input  logic              in_valid,
    output logic              in_ready,
    output logic              out_valid,
    input  logic              out_ready,
    input  logic [  WORD-1:0] word,
    output logic [RESULT-1:0] result,
    output logic [  WORD-1:0] operand,
    input  logic [RESULT-1:0] answer,
    input  logic              has_answer,
    output logic              consume,
    output logic              restart
);
  typedef enum logic [2:0] {IDLE, WORK_1, WORK_2, WORK_3, OFFER, OFFER_THEN_HANG, HUNG} state_e;
  state_e state_q;

  assign in_ready = state_q == IDLE;
  assign out_valid = state_q == OFFER || V4 && state_q == OFFER_THEN_HANG;
  assign consume = state_q == WORK_3;
  assign restart = rst;
  always_ff @(posedge clk) begin
    if (in_valid && in_ready) operand <= word;
    if (consume) result <= answer;
    case (state_q)
      IDLE: if (in_valid) state_q <= WORK_1;
      WORK_1: state_q <= WORK_2;
      WORK_2: state_q <= WORK_3;
      WORK_3: state_q <= has_answer ? OFFER : IDLE;
      OFFER: state_q <= out_ready ? IDLE : V4 && in_valid ? OFFER_THEN_HANG : OFFER;
      default: state_q <= !V4 ? IDLE : out_ready ? HUNG : state_q;
    endcase
    if (rst) state_q <= IDLE;
  end
endmodule
