// One valid/ready register, behind the kernel. It takes a word if it is empty or being emptied.
module shell_stage #(
    parameter int WORD = 8,
    parameter int RESULT = 8,
    parameter bit V3 = 0,  // In a stall, out_valid is off in every other cycle. No result is lost.
    parameter bit V5 = 0   // A word that is taken wins over the reset.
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
  logic full_q, stalled_q;
  wire withdrawn = V3 && stalled_q;

  assign out_valid = full_q && !withdrawn;
  assign in_ready = (out_ready || !out_valid) && !withdrawn;
  assign operand = word;
  assign consume = in_valid && in_ready;
  assign restart = rst && !(V5 && consume);
  always_ff @(posedge clk) begin
    stalled_q <= !rst && out_valid && !out_ready;
    if (consume) result <= answer;
    if (restart) full_q <= 1'b0;
    else if (in_ready) full_q <= in_valid && has_answer;
  end
endmodule
