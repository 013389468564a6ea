// RS(7,3) over GF(8), polynomial 0xb, first root 0. Frames are counted from the reset.
// One multiplier serves the four registers in turn, so strobes must be at least 8 clocks apart.

// Takes seven strobes, and overwrites the last four.
module slow_enc (input clk, reset, CE, input [2:0] DIN, output reg CEO, output reg [2:0] DOUT);
  function automatic [2:0] mul(input [2:0] fa, input [2:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 2; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[2] ? 3'h3 : 3'h0) ^ (fb[fi] ? fa : 3'h0);
    end
  endfunction
  localparam [11:0] G = {3'd4, 3'd7, 3'd7, 3'd5};
  reg [11:0] r;
  reg [2:0] n, ph, fbk;
  always @(posedge clk)
    if (reset) {CEO, r, n, ph} <= 0;
    else begin
      CEO <= CE;
      if (CE) begin
        {DOUT, fbk} <= n < 3 ? {DIN, DIN ^ r[11:9]} : {r[11:9], 3'd0};
        {r, n, ph} <= {r << 3, n == 6 ? 3'd0 : n + 3'd1, 3'd1};
      end else if (ph != 0) begin
        if (ph[0]) r[3*ph[2:1] +: 3] <= r[3*ph[2:1] +: 3] ^ mul(fbk, G[3*ph[2:1] +: 3]);
        ph <= ph + 1;
      end
    end
endmodule

// Sends the data on three consecutive clocks.
module slow_dec (input clk, reset, CE, input [2:0] DIN, output reg CEO, BAD, output reg [2:0] DOUT);
  function automatic [2:0] mul(input [2:0] fa, input [2:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 2; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[2] ? 3'h3 : 3'h0) ^ (fb[fi] ? fa : 3'h0);
    end
  endfunction
  function automatic [2:0] inv(input [2:0] fa);
    integer fi;
    begin
      inv = 1;
      for (fi = 1; fi < 3; fi = fi + 1)
        inv = mul(mul(inv, inv), fa);
      inv = mul(inv, inv);
    end
  endfunction
  // Peterson's solution for two errors: the error at locator fx, or zero.
  function automatic [2:0] error_at(input [11:0] fs, input [2:0] fx);
    reg [2:0] s0, s1, s2, s3, det, sum, product;
    begin
      {s3, s2, s1, s0} = fs;
      det = mul(s1, s1) ^ mul(s0, s2);
      sum = mul(s0, s3) ^ mul(s1, s2);
      product = mul(s1, s3) ^ mul(s2, s2);
      if (det == 0) error_at = {s3, s2, s1} == {mul(s2, fx), mul(s1, fx), mul(s0, fx)} ? s0 : 0;
      else if (mul(mul(det, fx) ^ sum, fx) != product || sum == 0) error_at = 0;
      else error_at = s0 ^ mul(mul(s1 ^ mul(s0, fx), det), inv(sum));
    end
  endfunction
  function automatic [1:0] expected(input [11:0] fs);
    expected = mul(fs[5:3], fs[5:3]) != mul(fs[2:0], fs[8:6]) ? 2 : fs != 0 ? 1 : 0;
  endfunction
  localparam [11:0] ROOTS = {3'd3, 3'd4, 3'd2, 3'd1};
  reg [11:0] s, held;
  reg [20:0] w, o;
  reg [2:0] n, ph, x;
  reg [3:0] t;
  reg [1:0] hits;
  reg full;
  wire [2:0] e = error_at(held, x);
  always @(posedge clk)
    if (reset) {CEO, s, n, ph, t, full} <= 0;
    else begin
      full <= ph == 7 && n == 0;
      if (CE) {w, n, ph} <= {w[17:0], DIN, n == 6 ? 3'd0 : n + 3'd1, 3'd1};
      else if (ph != 0) begin
        if (ph[0]) s[3*ph[2:1] +: 3] <= mul(s[3*ph[2:1] +: 3], ROOTS[3*ph[2:1] +: 3]) ^ w[2:0];
        ph <= ph + 1;
      end
      CEO <= t != 0 && t <= 3;
      if (full) {held, s, o, x, hits, t} <= {s, 12'd0, w, 3'd5, 2'd0, 4'd10};
      else if (t > 3) {o, x, hits, t} <= {o[17:0], o[20:18] ^ e, mul(x, 5), hits + {1'b0, e != 0}, t - 4'd1};
      else if (t != 0) {DOUT, o, BAD, t} <= {o, 3'd0, hits != expected(held), t - 4'd1};
    end
endmodule
