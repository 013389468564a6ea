// RS(15,11) over GF(16), polynomial 0x13, first root 0. Every enabled clock takes a symbol and gives one.
// Frames are counted from the reset, and sync marks the first symbol out.

// Overwrites the last four symbols of each fifteen.
module cont_enc (input clk, rst, ce, input [3:0] x, output reg sync, output reg [3:0] y);
  function automatic [3:0] mul(input [3:0] fa, input [3:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 3; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[3] ? 4'h3 : 4'h0) ^ (fb[fi] ? fa : 4'h0);
    end
  endfunction
  reg [15:0] r;
  reg [3:0] n;
  wire [3:0] fbk = n < 11 ? x ^ r[15:12] : 4'd0;
  always @(posedge clk)
    if (rst) {sync, y, r, n} <= 0;
    else if (ce) begin
      {sync, y, n} <= {n == 0, n < 11 ? x : r[15:12], n == 14 ? 4'd0 : n + 4'd1};
      r <= (r << 4) ^ {mul(fbk, 15), mul(fbk, 3), mul(fbk, 1), mul(fbk, 12)};
    end
endmodule

// A frame comes out only as the next is pushed in. nok goes with its last symbol.
module cont_dec (input clk, rst, ce, input [3:0] x, output reg sync, nok, output reg [3:0] y);
  function automatic [3:0] mul(input [3:0] fa, input [3:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 3; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[3] ? 4'h3 : 4'h0) ^ (fb[fi] ? fa : 4'h0);
    end
  endfunction
  function automatic [3:0] inv(input [3:0] fa);
    integer fi;
    begin
      inv = 1;
      for (fi = 1; fi < 4; fi = fi + 1)
        inv = mul(mul(inv, inv), fa);
      inv = mul(inv, inv);
    end
  endfunction
  // Peterson's solution for two errors: the error at locator fx, or zero.
  function automatic [3:0] error_at(input [15:0] fs, input [3:0] fx);
    reg [3:0] s0, s1, s2, s3, det, sum, product;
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
  function automatic [1:0] expected(input [15:0] fs);
    expected = mul(fs[7:4], fs[7:4]) != mul(fs[3:0], fs[11:8]) ? 2 : fs != 0 ? 1 : 0;
  endfunction
  reg [15:0] s, held;
  reg [59:0] w;
  reg [3:0] n, loc;
  reg [1:0] hits;
  reg primed;
  wire [15:0] s_next = {mul(s[15:12], 8), mul(s[11:8], 4), mul(s[7:4], 2), s[3:0]} ^ {4{x}};
  wire [3:0] e = error_at(held, loc);
  wire [1:0] found = hits + {1'b0, e != 0};
  always @(posedge clk)
    if (rst) {sync, nok, y, s, held, w, n, loc, hits, primed} <= 0;
    else if (ce) begin
      {y, w} <= {w[59:56] ^ e, w[55:0], x};
      {sync, nok} <= {primed && n == 0, n == 14 && found != expected(held)};
      if (n == 14) {held, loc, primed, s, n, hits} <= {s_next, 4'd9, 1'b1, 22'd0};
      else {s, loc, n, hits} <= {s_next, mul(loc, 9), n + 4'd1, found};
    end
endmodule
