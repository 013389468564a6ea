// No clock: the result follows the word.
module shell_combinational #(
    parameter int WORD = 8,
    parameter int RESULT = 8,
    parameter bit C1 = 0  // A latch keeps the earlier result for one word in 64.
) (
    input  logic [  WORD-1:0] word,
    output logic [RESULT-1:0] result,
    output logic [  WORD-1:0] operand,
    input  logic [RESULT-1:0] answer
);
  assign operand = word;
  if (C1) begin : g_latch
    logic [RESULT-1:0] held;
    always_latch if (word[5:0] != 6'h2B) held = answer;
    assign result = held;
  end else begin : g_wire
    assign result = answer;
  end
endmodule
