// The encoder of a (13,8,4) Hsiao code: data in, {check bits, data} out.
module kernel_protect (
    input  logic [ 7:0] operand,
    output logic [12:0] answer,
    output logic        has_answer
);
  localparam logic [39:0] ROWS = 40'hB4_6A_D9_C7_3F;

  assign answer[7:0] = operand;
  for (genvar row = 0; row < 5; row++) begin : g_check
    assign answer[8+row] = ^(operand & ROWS[8*row+:8]);
  end
  assign has_answer = 1'b1;
endmodule
