// Hamming(15,11), generator x^4 + x + 1, a bit a beat. Valid is active low. Frames are counted from power-up.

// Needs four idle clocks after the eleventh bit.
module ham_tx (input i_ck, i_dv_n, i_d, output reg o_dv_n = 1, output reg o_d = 0);
  reg [3:0] r = 0, n = 0;
  always @(posedge i_ck) begin
    o_dv_n <= i_dv_n && n < 11;
    if (n >= 11) {o_d, r, n} <= {r, 1'b0, n == 14 ? 4'd0 : n + 4'd1};
    else if (!i_dv_n) {o_d, r, n} <= {i_d, (r << 1) ^ {2'd0, {2{r[3] ^ i_d}}}, n + 4'd1};
  end
endmodule

// Meggitt's decoder. Sends the data alone; o_fix says on every beat that the frame had an error.
module ham_rx (input i_ck, i_dv_n, i_d, output reg o_dv_n = 1, output reg o_d = 0, output reg o_fix = 0);
  reg [3:0] s = 0, m = 0, n = 0, left = 0;
  reg [13:0] w = 0;
  reg [10:0] o = 0;
  wire [3:0] s_next = {s[2:0], i_d} ^ {2'd0, {2{s[3]}}};
  always @(posedge i_ck) begin
    o_dv_n <= left == 0;
    if (left != 0) begin
      {o_d, o_fix} <= {o[10] ^ (m == 4'b1001), m != 0};
      {o, m, left} <= {o << 1, (m << 1) ^ {2'd0, {2{m[3]}}}, left - 4'd1};
    end
    if (!i_dv_n) begin
      {w, s, n} <= {w[12:0], i_d, s_next, n + 4'd1};
      if (n == 14) {o, m, left, s, n} <= {w[13:3], s_next, 4'd11, 8'd0};
    end
  end
endmodule
