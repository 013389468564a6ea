// The decoder for kernel_protect: a codeword in, {data, single error, double error} out.
module kernel_repair (
    input  logic [12:0] operand,
    output logic [ 9:0] answer,
    output logic        has_answer
);
  localparam logic [39:0] ROWS = 40'hB4_6A_D9_C7_3F;

  logic [4:0] syndrome;
  logic [7:0] flips;
  for (genvar row = 0; row < 5; row++) begin : g_syndrome
    assign syndrome[row] = operand[8+row] ^ (^(operand[7:0] & ROWS[8*row+:8]));
  end
  for (genvar i = 0; i < 8; i++) begin : g_flips
    assign flips[i] = syndrome == {ROWS[32+i], ROWS[24+i], ROWS[16+i], ROWS[8+i], ROWS[i]};
  end
  assign answer = {operand[7:0] ^ flips, ^syndrome, |syndrome && !(^syndrome)};
  assign has_answer = 1'b1;
endmodule
