module hamming_checks #(parameter K = 32, R = 6) (input [K-1:0] d, output reg [R:0] c);
  integer place, i, j;
  always @* begin
    c = 0;
    i = 0;
    for (place = 3; place <= K + R; place = place + 1)
      if ((place & (place - 1)) != 0) begin
        for (j = 0; j < R; j = j + 1) if (place[j]) c[j] = c[j] ^ d[i];
        i = i + 1;
      end
    c[R] = ^d ^ (^c[R-1:0]);
  end
endmodule

module hamming_fix #(parameter K = 32, R = 6) (input [K+R:0] word, output reg [K-1:0] q, output se, de);
  wire [R:0] again;
  hamming_checks #(K, R) checks (word[K-1:0], again);
  wire [R-1:0] s = again[R-1:0] ^ word[K+:R];
  integer place, i;
  always @* begin
    q = word[K-1:0];
    i = 0;
    for (place = 3; place <= K + R; place = place + 1)
      if ((place & (place - 1)) != 0) begin
        q[i] = word[i] ^ (^word && s == place[R-1:0]);
        i = i + 1;
      end
  end
  assign se = ^word && s <= K + R;
  assign de = ^word ? s > K + R : s != 0;
endmodule
