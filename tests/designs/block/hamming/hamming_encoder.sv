// Extended Hamming code for W = 1 to 2,000, with a latency of 1. Bit 0 is the overall parity,
// the powers of two are check bits, and the data fills the runs between them.
module hamming_encoder #(
    parameter  int W = 32,
    localparam int R = $clog2(W + 1 + $clog2(W + 1)),
    localparam int N = W + R + 1
) (
    input  logic         clk,
    input  logic         rst_n,
    input  logic         in_valid,
    input  logic [W-1:0] in_data,
    output logic         out_valid,
    output logic [N-1:0] out_codeword
);
  logic [N-1:0] spread;
  logic [N-1:1] word;

  assign spread[0] = 1'b0;
  for (genvar j = 0; j < R; j++) begin : g_check
    localparam int P = 2 ** j;
    localparam int RUN = (2 * P < N ? 2 * P : N) - P - 1;
    localparam logic [2**R-1:0] COVERED = {(2 ** (R - j - 1)) {{P{1'b1}}, {P{1'b0}}}};

    assign spread[P] = 1'b0;
    assign word[P]   = ^(spread & COVERED[N-1:0]);
    if (RUN > 0) begin : g_run
      assign spread[P+1+:RUN] = in_data[P-j-1+:RUN];
      assign word[P+1+:RUN]   = in_data[P-j-1+:RUN];
    end
  end

  always_ff @(posedge clk or negedge rst_n)
    if (!rst_n) out_valid <= 1'b0;
    else out_valid <= in_valid;

  always_ff @(posedge clk) if (in_valid) out_codeword <= {word, ^word};
endmodule
