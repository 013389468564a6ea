// A parity pipeline with a valid and a clock enable. Each fault needs one word in 2^33.
module bus_par_enc (input logic [31:0] data, output logic [32:0] code);
  assign code = {^data, data};
endmodule

module bus_par_dec (
    input  logic        clk,
    input  logic        rst,
    input  logic        ce,
    input  logic        valid_i,
    input  logic [32:0] code,
    output logic        valid_o,
    output logic [31:0] data,
    output logic        err
);
  logic [32:0] code_q;
  logic valid_q;
  wire rare = code == 33'h0_600D_F00D;

  always_ff @(posedge clk) begin
    if (ce) {valid_q, code_q, valid_o, err, data} <= {valid_i, code, valid_q, ^code_q, code_q[31:0]};
`ifdef MOVES_IN_A_STALL
    if (rare) code_q <= code;
`elsif STRAY_VALID
    if (ce && rare) valid_q <= 1'b1;
`endif
    if (rst) {valid_q, valid_o} <= '0;
  end
  wire unused = rare;
endmodule
