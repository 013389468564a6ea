// The fast form of golay_decoder. Of up to 3 flips, one half of the word has at most one. That
// leaves 26 guesses: which half, and which of its bits or none. All are tried at once.
module golay_decoder_pipelined #(
    parameter int N = 24
) (
    input  logic         clk,
    input  logic         rst_n,
    input  logic         start,
    input  logic [N-1:0] rx,
    output logic         done,
    output logic [ 11:0] data_out,
    output logic         valid
);
  import golay_pkg::*;

  localparam int GUESSES = 13;  // for each half; guess 12 is "no flip in it"

  // Edge 0: the syndrome, as flips of the lower half alone, and as flips of the upper half alone.
  logic [11:0] data_q, as_lower_q, as_upper_q;

  always_ff @(posedge clk) begin : syndromes
    logic [11:0] data, lower;
    // A 23-bit word gets the bit that makes its parity odd, so that it has 1 or 3 flips, never 4.
    {data, lower} = {rx[N-1-:23], N == 24 ? rx[0] : ~^rx};
    data_q <= data;
    as_lower_q <= lower ^ lower_half(data);
    as_upper_q <= data ^ upper_half(lower);
  end

  // Edge 1: a guess fits if the flips that it leaves for the other half keep the total within 3.
  logic [GUESSES-1:0] upper_fits, lower_fits;
  logic [11:0] upper_flips[GUESSES];

  for (genvar i = 0; i < GUESSES; i++) begin : guess
    localparam logic [11:0] FLIP = 12'(1 << i);
    localparam logic [11:0] ROW = lower_half(FLIP);
    localparam logic [11:0] COLUMN = upper_half(FLIP);
    // Bit w says whether w more flips are allowed. A comparison would become a carry chain.
    localparam logic [15:0] ALLOWED = FLIP == '0 ? 16'b1111 : 16'b0111;
    logic [3:0] lower_weight, upper_weight;

    assign upper_flips[i] = as_upper_q ^ COLUMN;
    golay_weight of_lower (.word(as_lower_q ^ ROW), .weight(lower_weight));
    golay_weight of_upper (.word(upper_flips[i]), .weight(upper_weight));
    assign upper_fits[i] = ALLOWED[lower_weight];
    assign lower_fits[i] = ALLOWED[upper_weight];
  end

  logic [11:0] corrected_q;
  logic found_q;

  // Guesses that fit agree, as only one codeword can be within 3.
  always_ff @(posedge clk) begin : correct
    logic [11:0] flips;
    flips = upper_fits[11:0];
    for (int i = 0; i < GUESSES; i++) flips |= upper_flips[i] & {12{lower_fits[i]}};
    corrected_q <= data_q ^ flips;
    found_q <= |{upper_fits, lower_fits};
  end

  // Edge 2. Bit n of busy_q says that edge n loaded a frame.
  logic [1:0] busy_q;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {done, busy_q, valid, data_out} <= '0;
    end else begin
      {done, busy_q} <= {busy_q, start};
      if (busy_q[1]) {valid, data_out} <= found_q ? {1'b1, corrected_q} : '0;
    end
  end

endmodule
