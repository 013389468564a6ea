// One byte of a CRC-16 with the generator 1021: {old CRC, byte} in, the new CRC out.
module kernel_step (
    input  logic [23:0] operand,
    output logic [15:0] answer,
    output logic        has_answer
);
  always_comb begin
    answer = operand[23:8];
    for (int i = 7; i >= 0; i--) answer = (answer << 1) ^ (answer[15] ^ operand[i] ? 16'h1021 : 16'h0);
  end
  assign has_answer = 1'b1;
endmodule
