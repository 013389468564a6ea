// Two stages: the syndrome, then the repair.
module hamming_decoder #(
    parameter  int W = 32,
    localparam int R = $clog2(W + 1 + $clog2(W + 1)),
    localparam int N = W + R + 1
) (
    input  logic         clk,
    input  logic         rst_n,
    input  logic         in_valid,
    input  logic [N-1:0] in_codeword,
    output logic         out_valid,
    output logic [W-1:0] out_data,
    output logic         corrected,
    output logic         uncorrectable
);
  logic [R-1:0] syndrome_d, syndrome_q;
  logic [W-1:0] data_d, data_q, flips;
  logic odd_d, odd_q, valid_q;

  assign odd_d = ^in_codeword;
  for (genvar j = 0; j < R; j++) begin : g_check
    localparam int P = 2 ** j;
    localparam int RUN = (2 * P < N ? 2 * P : N) - P - 1;
    localparam logic [2**R-1:0] COVERED = {(2 ** (R - j - 1)) {{P{1'b1}}, {P{1'b0}}}};

    assign syndrome_d[j] = ^(in_codeword & COVERED[N-1:0]);
    if (RUN > 0) begin : g_run
      // A position before the run wraps around to one past its end.
      logic [R-1:0] offset;
      assign offset = syndrome_q - R'(P + 1);
      assign data_d[P-j-1+:RUN] = in_codeword[P+1+:RUN];
      assign flips[P-j-1+:RUN] = RUN'(odd_q) << offset;
    end
  end

  always_ff @(posedge clk) begin
    syndrome_q <= syndrome_d;
    odd_q      <= odd_d;
    data_q     <= data_d;
    out_data   <= data_q ^ flips;
  end

  always_ff @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      {valid_q, out_valid, corrected, uncorrectable} <= '0;
    end else begin
      valid_q   <= in_valid;
      out_valid <= valid_q;
      corrected <= valid_q && odd_q;
`ifdef NEXT_WORD_FLAG
      uncorrectable <= valid_q && !odd_d && syndrome_d != '0;
`else
      uncorrectable <= valid_q && !odd_q && syndrome_q != '0;
`endif
    end
endmodule
