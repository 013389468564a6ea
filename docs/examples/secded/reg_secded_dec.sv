// Two stages: the syndrome, then the repair. It has a bug, which docs/tutorial.md finds.
module reg_secded_dec (
    input  logic        clk,
    input  logic [12:0] code,
    output logic [ 7:0] data,
    output logic        single_err,
    output logic        double_err
);
  // The syndrome of a flip of each data bit.
  localparam logic [7:0][4:0] COLUMN = {
    5'b11100, 5'b01011, 5'b11010, 5'b11001, 5'b00111, 5'b10110, 5'b10101, 5'b10011
  };

  logic [4:0] syndrome_d, syndrome_q;
  logic [7:0] data_q;

  always_comb begin
    syndrome_d = code[12:8];
    for (int i = 0; i < 8; i++) if (code[i]) syndrome_d ^= COLUMN[i];
  end

  always_ff @(posedge clk) begin
    syndrome_q <= syndrome_d;
    data_q <= code[7:0];

    for (int i = 0; i < 8; i++) data[i] <= data_q[i] ^ (syndrome_q == COLUMN[i]);
    single_err <= ^syndrome_q;
    double_err <= syndrome_d != 0 && !(^syndrome_d);
  end
endmodule
