// RS(len,len-4) over GF(16), polynomial 0x13, first root 0, for len from 5 to 15.

// Takes its length from eop, and then needs four idle clocks.
module var_enc (input clk, rst, dv, eop, input [3:0] di, output reg qv, output reg [3:0] q);
  function automatic [3:0] mul(input [3:0] fa, input [3:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 3; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[3] ? 4'h3 : 4'h0) ^ (fb[fi] ? fa : 4'h0);
    end
  endfunction
  reg [15:0] r;
  reg [2:0] left;
  wire [3:0] fbk = di ^ r[15:12];
  always @(posedge clk)
    if (rst) {qv, r, left} <= 0;
    else if (left != 0) {qv, q, r, left} <= {1'b1, r, 4'd0, left - 3'd1};
    else if (dv) {qv, q, r, left} <= {1'b1, di, (r << 4) ^ {mul(fbk, 15), mul(fbk, 3), mul(fbk, 1), mul(fbk, 12)}, eop, 2'd0};
    else qv <= 0;
endmodule

// Reads blen with the first symbol. Sends the whole word, with ko beside qlast, and is busy until then.
module var_dec (input clk, rst, dv, input [3:0] blen, di, output reg busy, qv, qlast, ko, output reg [3:0] q);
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
  reg [3:0] w [0:15];
  reg [15:0] s;
  reg [3:0] n, top, x;
  reg [1:0] hits;
  wire [3:0] e = error_at(busy ? s : 16'd0, busy ? x : 4'd0);
  wire [1:0] found = hits + {1'b0, e != 0};
  always @(posedge clk) begin
    {qv, qlast, ko} <= 0;
    if (rst) {busy, s, n, hits} <= 0;
    else if (busy) begin
      {qv, q, x, n, hits} <= {1'b1, w[n] ^ e, mul(x, 9), n + 4'd1, found};
      if (n == top) {qlast, ko, busy, s, n, hits} <= {1'b1, found != expected(s), 23'd0};
    end else if (dv) begin
      w[n] <= di;
      s <= {mul(s[15:12], 8), mul(s[11:8], 4), mul(s[7:4], 2), s[3:0]} ^ {4{di}};
      {x, top, n} <= n == 0 ? {4'd1, blen - 4'd1, 4'd1} : {mul(x, 2), top, n + 4'd1};
      if (n != 0 && n == top) {busy, n} <= {1'b1, 4'd0};
    end
  end
endmodule
