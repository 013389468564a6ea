// `bad` is 1 if, after a reset, the mutant's done differs from the original's, or its result does
// from a done until the next reset. No rule says what a result is between a reset and a done.
`ifdef DECODER
`define INPUT_BITS 64
`define RESULT_BITS 25
`define PORTS(r) .rx(word), .valid(r[24]), .data_out(r[23:0])
`else
`define INPUT_BITS 24
`define RESULT_BITS 64
`define PORTS(r) .data_in(word), .codeword(r)
`endif

module same_at_ports (
    input logic clk, rst_n, start,
    input logic [`INPUT_BITS-1:0] word,
    output logic bad
);
  /* verilator lint_off SYNCASYNCNET */
  logic was_reset = 1'b0;
  logic was_done = 1'b0;
  logic done, mutant_done;
  logic [`RESULT_BITS-1:0] result, mutant_result;

  `ORIGINAL good (.clk(clk), .rst_n(rst_n), .start(start), .done(done), `PORTS(result));
  `MUTANT spoiled (.clk(clk), .rst_n(rst_n), .start(start), .done(mutant_done), `PORTS(mutant_result));

  always_ff @(posedge clk) begin
    was_reset <= was_reset || !rst_n;
    was_done <= was_reset && rst_n && (was_done || done);
  end

  assign bad = (was_reset || !rst_n) &&
      (done != mutant_done || (rst_n && (done || was_done) && result != mutant_result));

endmodule
