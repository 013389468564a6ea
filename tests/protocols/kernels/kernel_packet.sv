// CRC-16/IBM-3740 over packets: {last, byte} in, and the CRC out with the last beat.
// A beat counts at the edge where `consume` is on. The beat after a last one starts a packet.
module kernel_packet (
    input  logic        clk,
    input  logic        restart,
    input  logic        consume,
    input  logic [ 8:0] operand,
    output logic [15:0] answer,
    output logic        has_answer
);
  logic [15:0] state_q;
  logic unused;

  kernel_step step (.operand({state_q, operand[7:0]}), .answer, .has_answer(unused));
  assign has_answer = operand[8];

  always_ff @(posedge clk)
    if (restart) state_q <= '1;
    else if (consume) state_q <= has_answer ? '1 : answer;
endmodule
