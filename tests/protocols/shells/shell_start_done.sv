// A counter runs from start to done. The word has no register, so the source must hold it.
module shell_start_done #(
    parameter int WORD = 8,
    parameter int RESULT = 8,
    parameter int CYCLES = 5,
    parameter bit S1 = 0,  // One word in 64 gets no done.
    parameter bit S2 = 0,  // For one word in 64, done lasts two cycles.
    parameter bit S3 = 0,  // For one word in 64, the result comes a cycle after done.
    parameter bit S4 = 0   // A start wins over the reset.
) (
    input  logic              clk,
    input  logic              rst_n,
    input  logic              start,
    output logic              done,
    input  logic [  WORD-1:0] word,
    output logic [RESULT-1:0] result,
    output logic [  WORD-1:0] operand,
    input  logic [RESULT-1:0] answer
);
  localparam int BITS = $clog2(CYCLES);

  logic [BITS-1:0] left_q;
  logic again_q;
  wire finishes = left_q == 1;
  wire is_rare = word[5:0] == 6'h2B;

  assign operand = word;
  always_ff @(posedge clk) begin
    if (S3 && is_rare ? done : finishes) result <= answer;
    again_q <= S2 && rst_n && finishes && is_rare;
    done <= rst_n && (finishes && !(S1 && is_rare) || S2 && again_q);
    if (!rst_n && !(S4 && start)) left_q <= '0;
    else if (start) left_q <= BITS'(CYCLES - 1);
    else if (left_q != 0) left_q <= left_q - 1'b1;
  end
endmodule
