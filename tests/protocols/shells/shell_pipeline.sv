// Latency 2: a register for the word, the kernel, and a register for the result.
module shell_pipeline #(
    parameter int WORD = 8,
    parameter int RESULT = 8,
    parameter bit P1 = 0,  // After a gap of just one cycle, the result comes an edge after its valid.
    parameter bit P2 = 0   // out_valid stays on through a gap of just one cycle.
) (
    input  logic              clk,
    input  logic              rst,
    input  logic              in_valid,
    output logic              out_valid,
    input  logic [  WORD-1:0] word,
    output logic [RESULT-1:0] result,
    output logic [  WORD-1:0] operand,
    input  logic [RESULT-1:0] answer,
    input  logic              has_answer,
    output logic              consume,
    output logic              restart
);
  logic [RESULT-1:0] result_q;
  wire bridges_gap = P2 && out_valid && !consume && in_valid;

  assign restart = rst;
  always_ff @(posedge clk) begin
    operand <= word;
    if (consume && has_answer) result_q <= answer;
    consume   <= !rst && in_valid;
    out_valid <= !rst && (consume && has_answer || bridges_gap);
  end

  if (P1) begin : g_late
    logic [2:0] consumed_q;
    logic [RESULT-1:0] late_q;
    always_ff @(posedge clk) begin
      consumed_q <= rst ? '0 : {consumed_q[1:0], consume};
      late_q <= result_q;
    end
    assign result = consumed_q == 3'b101 ? late_q : result_q;
  end else begin : g_on_time
    assign result = result_q;
  end
endmodule
