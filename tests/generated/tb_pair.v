// Counts what a (22,16) pair makes of every pattern of 0 to 4 flips: flips, patterns, corrected, flagged, wrong.
// It also counts the words with up to one flip on which `corrected` is wrong.
module tb_pair;
  localparam N = 22;
  reg [15:0] data;
  reg [N-1:0] flips, lowest;
  wire [N-1:0] codeword;
  wire [15:0] decoded;
  wire [5:0] unused_syndrome;
  wire corrected, uncorrectable;
  integer weight, patterns, right, flagged, untold;
  reg [N:0] raised;

  pair_enc enc (.data(data), .codeword(codeword));
  pair_dec dec (.codeword(codeword ^ flips), .data(decoded), .syndrome(unused_syndrome), .corrected(corrected),
                .uncorrectable(uncorrectable));

  initial begin
    data = 1;
    untold = 0;
    for (weight = 0; weight <= 4; weight = weight + 1) begin
      {patterns, right, flagged, raised} = 0;
      flips = (1 << weight) - 1;
      while (!raised[N]) begin
        data = data * 25173 + 13849;
        #1 patterns = patterns + 1;
        if (uncorrectable === 1) flagged = flagged + 1;
        else if (decoded === data) right = right + 1;
        if (weight < 2 && corrected !== weight[0]) untold = untold + 1;
        // The next larger number with as many ones.
        lowest = flips & -flips;
        raised = weight == 0 ? 1 << N : {1'b0, flips} + {1'b0, lowest};
        flips = raised[N-1:0] | ((raised[N-1:0] ^ flips) >> 2) / lowest;
      end
      $display("%0d %0d %0d %0d %0d", weight, patterns, right, flagged, patterns - right - flagged);
    end
    $display("%0d", untold);
  end
endmodule
