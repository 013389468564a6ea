// No package. It reads data_in after edge 0, so its input must be held, and the array of
// non-blocking assignments builds only when its loop is unrolled.
`timescale 1ns / 1ps

module polar64_crc16_encoder (clk, rst_n, start, data_in, done, codeword);
  input clk, rst_n, start;
  input [23:0] data_in;
  output done;
  output reg [63:0] codeword;

  wire [15:0] crc;
  wire [39:0] info = {data_in, crc};
  reg [1:0] state;
  reg u[0:63];
  reg [63:0] v;
  integer i, j, s;

  crc_unit crc_of_input (.message(data_in), .remainder(crc));

  // Which information bit goes to a position, counted from the top; -1 if it is frozen.
  function integer rank(input integer position);
    integer p;
    begin
      rank = 40;
      for (p = 2; p <= position; p = p + 1) if ($countones(p) <= 3) rank = rank - 1;
      if (position < 2 || $countones(position) > 3) rank = -1;
    end
  endfunction

  wire [63:0] placed;
  genvar g;
  for (g = 0; g < 64; g = g + 1) begin : place
    localparam integer RANK = rank(g);
    assign placed[g] = RANK >= 0 && info[RANK < 0 ? 0 : RANK];
  end

  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) state <= 2'd0;
    else if (state != 2'd0 || start) state <= state + 2'd1;
  end

  always @(posedge clk) begin
    if (state == 2'd1) for (i = 0; i < 64; i = i + 1) u[i] <= placed[i];
    if (state == 2'd2) codeword <= v;
  end

  always @* begin
    for (j = 0; j < 64; j = j + 1) v[j] = u[j];
    for (s = 1; s < 64; s = s * 2) for (j = 0; j < 64; j = j + 1) if ((j & s) != 0) v[j] = v[j] ^ v[j-s];
  end

  assign done = state == 2'd3;

endmodule
