// RS(12,8) over GF(16), polynomial 0x13, first root 0. With ED high it takes 8 symbols and sends 12;
// with ED low it takes 12 and sends 8, with UNC on each. ED must not change while a frame is inside.
module rs_codec (input CLK, SCLR, ED, ND, input [3:0] DIN, output RFD, output reg RDY, UNC, output reg [3:0] DOUT);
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
  reg [15:0] r, held;
  reg [47:0] w;
  reg [5:0] n;
  reg [3:0] x;
  reg [1:0] hits;
  wire [3:0] fbk = DIN ^ r[15:12];
  wire [3:0] e = error_at(held, x);
  assign RFD = !SCLR && n < (ED ? 8 : 12);
  always @(posedge CLK) begin
    {RDY, UNC} <= 0;
    if (ND || !RFD) n <= n == (ED ? 11 : 32) ? 0 : n + 1;
    if (SCLR) {r, n} <= 0;
    else if (RFD) begin
      if (ND && ED) {RDY, DOUT, r} <= {1'b1, DIN, (r << 4) ^ {mul(fbk, 15), mul(fbk, 3), mul(fbk, 1), mul(fbk, 12)}};
      if (ND && !ED) {w, r} <= {w[43:0], DIN, {mul(r[15:12], 8), mul(r[11:8], 4), mul(r[7:4], 2), r[3:0]} ^ {4{DIN}}};
    end else if (ED) {RDY, DOUT, r} <= {1'b1, r, 4'd0};
    else if (n == 12) {held, r, x, hits} <= {r, 16'd0, 4'd14, 2'd0};
    else if (n < 25) {w, x, hits} <= {w[43:0], w[47:44] ^ e, mul(x, 9), hits + {1'b0, e != 0}};
    else {RDY, UNC, DOUT, w} <= {1'b1, hits != expected(held), w, 4'd0};
  end
endmodule
