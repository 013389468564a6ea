// A valid/ready FIFO of four results, behind the kernel. in_ready comes from a register.
module shell_fifo #(
    parameter int WORD = 8,
    parameter int RESULT = 8,
    parameter bit V1 = 0,  // in_ready falls with one slot free, and that slot takes a word all the same.
    parameter bit V2 = 0   // in_ready falls a cycle late, so a word that meets a full FIFO is lost.
) (
    input  logic              clk,
    input  logic              rst_n,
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
  localparam logic [2:0] DEPTH = 4;

  logic [RESULT-1:0] slots_q[4];
  logic [1:0] head_q, tail_q;
  logic [2:0] count_q;
  wire push = consume && has_answer;
  wire pop = out_valid && out_ready;
  wire [2:0] count_d = count_q + 3'(push) - 3'(pop);
  wire has_room = count_q < DEPTH;

  assign operand = word;
  assign consume = in_valid && (V1 ? has_room : in_ready && (has_room || !V2));
  assign restart = !rst_n;
  assign out_valid = count_q != 0;
  assign result = slots_q[head_q];
  always_ff @(posedge clk) begin
    if (push) slots_q[tail_q] <= answer;
    if (restart) begin
      {head_q, tail_q, count_q} <= '0;
      in_ready <= 1'b1;
    end else begin
      head_q   <= head_q + 2'(pop);
      tail_q   <= tail_q + 2'(push);
      count_q  <= count_d;
      in_ready <= V2 ? has_room : count_d < DEPTH - 3'(V1);
    end
  end
endmodule
