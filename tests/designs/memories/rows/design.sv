// Extended Hamming code. With zero check bits in, {odd ^ (^syndrome), syndrome} is the encoding.
module rf_hamming (
    input  wire [23:0] data,
    input  wire [5:0]  check,
    output wire [4:0]  syndrome,
    output wire        odd,
    output wire [23:0] fixed
);
  // Data bits take the positions that are not powers of two.
  function automatic integer position(input integer n);
    position = n + (n < 1 ? 3 : n < 4 ? 4 : n < 11 ? 5 : n < 26 ? 6 : 7);
  endfunction

  for (genvar r = 0; r < 5; r++) begin : g_row
    wire [23:0] taps;
    for (genvar i = 0; i < 24; i++) begin : g_tap
      assign taps[i] = 1'(position(i) >> r);
    end
    assign syndrome[r] = check[r] ^ (^(data & taps));
  end
  assign odd = ^{check, data};
  for (genvar i = 0; i < 24; i++) begin : g_fix
    assign fixed[i] = data[i] ^ (odd && syndrome == 5'(position(i)));
  end
endmodule

`ifdef MASK_IGNORED
`define HAS_MASK
`elsif MASK_WHOLE_WORD
`define HAS_MASK
`endif

// Port A reads and port B writes. Four 30-bit code words, each padded to 32 bits, share a row.
module rf2p_128x24_ecc (
    input  wire        CLK,
    input  wire        CENA,
    input  wire [6:0]  AA,
    output wire [23:0] QA,
    output wire        SEC,
    output wire        DED,
    input  wire        CENB,
`ifdef HAS_MASK
    input  wire [2:0]  BWENB,
`endif
    input  wire [6:0]  AB,
    input  wire [23:0] DB
);
  reg [127:0] core[0:31];

  wire [4:0] parity;
  wire odd;
  wire [23:0] unused_fixed;
  rf_hamming enc (.data(DB), .check(6'd0), .syndrome(parity), .odd(odd), .fixed(unused_fixed));
  wire [31:0] slot = {2'b00, odd ^ (^parity), parity, DB};

`ifdef MASK_WHOLE_WORD
  // The check bits cover all of DB, so a partial mask is forbidden: it would spoil the word.
  wire [3:0] keep = {&BWENB, BWENB};
`else
  wire [3:0] keep = 4'b0000;
`endif
  always @(posedge CLK)
    for (int i = 0; i < 4; i++) if (!CENB && !keep[i]) core[AB[6:2]][32*AB[1:0]+8*i+:8] <= slot[8*i+:8];

`ifdef LATENCY_0
  wire [127:0] row = CENA ? '0 : core[AA[6:2]];
  wire [1:0] lane = AA[1:0];
`else
  reg [127:0] row;
  reg [1:0] lane;
  always @(posedge CLK) if (!CENA) {row, lane} <= {core[AA[6:2]], AA[1:0]};
`endif

  wire [95:0] fixed;
  wire [3:0] one, two;
  for (genvar l = 0; l < 4; l++) begin : g_lane
    wire [4:0] syndrome;
    wire unused_padding = ^row[32*l+30+:2];
    rf_hamming dec (.data(row[32*l+:24]), .check(row[32*l+24+:6]), .syndrome(syndrome), .odd(one[l]), .fixed(fixed[24*l+:24]));
    assign two[l] = |syndrome && !one[l];
  end
  assign QA = fixed[24*lane+:24];

`ifdef NEIGHBOUR_FLAGGED
  assign {SEC, DED} = {|one, |two};
`elsif FLAGS_LATE
  reg [1:0] flags;
  always @(posedge CLK) flags <= {one[lane], two[lane]};
  assign {SEC, DED} = flags;
`else
  assign {SEC, DED} = {one[lane], two[lane]};
`endif
endmodule
