// BCH(15,5), generator 0x537, a bit a beat. Frames are counted from the reset.

// Needs ten idle clocks after the fifth bit.
module bch_tx (input wclk, arst, we, d, output reg stb, q);
  reg [9:0] r;
  reg [3:0] n;
  always @(posedge wclk or posedge arst)
    if (arst) {stb, q, r, n} <= 0;
    else if (n >= 5) {stb, q, r, n} <= {1'b1, r, 1'b0, n == 14 ? 4'd0 : n + 4'd1};
    else if (we) {stb, q, r, n} <= {1'b1, d, (r << 1) ^ (r[9] != d ? 10'h137 : 10'd0), n + 4'd1};
    else stb <= 0;
endmodule

// Takes bits on wclk, and tries all 32 codewords on rclk. The next frame must not end before this one is out.
module bch_rx (input wclk, rclk, arst, we, d, output reg stb, q, ue);
  function automatic near(input [4:0] fm, input [14:0] fw);
    integer fi;
    reg [14:0] r;
    reg [3:0] weight;
    begin
      r = {fm, 10'd0};
      for (fi = 4; fi >= 0; fi = fi - 1) if (r[10+fi]) r = r ^ (15'h537 << fi);
      r = {fm, r[9:0]} ^ fw;
      weight = 0;
      for (fi = 0; fi < 15; fi = fi + 1) weight = weight + {3'd0, r[fi]};
      near = weight <= 3;
    end
  endfunction
  reg [13:0] w;
  reg [14:0] held;
  reg [3:0] n;
  reg toggle;
  always @(posedge wclk or posedge arst)
    if (arst) {w, held, n, toggle} <= 0;
    else if (we && n == 14) {held, n, toggle} <= {w, d, 4'd0, !toggle};
    else if (we) {w, n} <= {w[12:0], d, n + 4'd1};
  reg [2:0] seen;
  reg [5:0] t;
  reg [4:0] best;
  always @(posedge rclk or posedge arst)
    if (arst) {stb, q, ue, seen, best, t} <= {11'd0, 6'd37};
    else begin
      {seen, stb} <= {seen[1:0], toggle, t >= 32 && t < 37};
      if (t < 37) t <= t + 1;
      if (seen[2] != seen[1]) {t, ue, best} <= {6'd0, 1'b1, held[14:10]};
      else if (t >= 32) {q, best} <= {best, 1'b0};
      else if (near(t[4:0], held)) {ue, best} <= {1'b0, t[4:0]};
    end
endmodule
