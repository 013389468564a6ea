// A pipeline of latency 2 that moves only while clk_en is on.
module shell_enable #(
    parameter int WORD = 8,
    parameter int RESULT = 8,
    parameter bit P3 = 0,  // The result register loads in a stall.
    parameter bit P4 = 0   // The reset needs clk_en.
) (
    input  logic              clk,
    input  logic              rst_n,
    input  logic              clk_en,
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
  logic valid_q;

  assign restart = !rst_n && (clk_en || !P4);
  assign consume = clk_en && valid_q;
  always_ff @(posedge clk) begin
    if (clk_en) operand <= word;
    if (consume && has_answer || P3 && !clk_en) result <= answer;
    if (restart) {valid_q, out_valid} <= '0;
    else if (clk_en) {valid_q, out_valid} <= {in_valid, valid_q && has_answer};
  end
endmodule
