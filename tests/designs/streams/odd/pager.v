// Hamming (15,11), a bit at a time, with a Meggitt decoder. `cen` is active high.
module pager_tx (input mclk, nrst, cen, nwr, sdi, output reg sdo, nstb, output busy);
  reg [3:0] r, c;
  assign busy = c > 10;
  always @(posedge mclk)
    if (!nrst) {r, c, sdo, nstb} <= 1;
    else if (cen) begin
      nstb <= nwr && !busy;
      if (busy || !nwr) begin
        sdo <= busy ? r[3] : sdi;
        r <= r << 1 ^ (!busy && sdi != r[3] ? 4'h3 : 4'h0);
        c <= c == 14 ? 0 : c + 1;
      end
    end
endmodule

module pager_rx (input mclk, nrst, cen, nwr, sdi, output reg sdo, nstb, eow, nok);
  reg [3:0] a, s, c, left;
  reg [13:0] arriving;
  reg [14:0] leaving;
  wire [3:0] next = {a[2:0], sdi} ^ (a[3] ? 4'h3 : 4'h0);
  always @(posedge mclk)
    if (!nrst) {a, s, c, left, sdo, eow, nok, nstb} <= 1;
    else if (cen) begin
      {nstb, eow, nok} <= {left == 0, left == 1, left == 1 && s != 0};
      if (left != 0) begin
        left <= left - 1;
        sdo <= leaving[14] ^ (s == 4'h9);
        leaving <= leaving << 1;
        s <= s << 1 ^ (s[3] ? 4'h3 : 4'h0);
      end
      if (!nwr) begin
        {a, arriving, c} <= {next, arriving[12:0], sdi, c + 4'd1};
        if (c == 14) {a, c, s, leaving, left} <= {8'h0, next, arriving, sdi, 4'd15};
      end
    end
endmodule
