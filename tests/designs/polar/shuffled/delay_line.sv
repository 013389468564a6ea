module delay_line #(
    parameter int WIDTH = 1,
    parameter int LATENCY = 1
) (
    input logic clk, rst_n,
    input logic [WIDTH-1:0] in,
    output logic [WIDTH-1:0] out
);
  logic [LATENCY:0][WIDTH-1:0] line;

  always_ff @(posedge clk or negedge rst_n) line <= rst_n ? {line[LATENCY-1:0], in} : '0;
  assign out = line[LATENCY];

endmodule
