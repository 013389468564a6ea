// Divides each seven bits by x^3 + x + 1, and raises err after a remainder.
module cyc74_dec (input clk, input rst, input din, output reg dout, output reg err);
  reg  [2:0] count, lfsr;
  wire [2:0] next = {lfsr[1], lfsr[0] ^ lfsr[2], din ^ lfsr[2]};
  wire       last = count == 6;

  always @(posedge clk) begin
    count <= rst || last ? 3'd0 : count + 3'd1;
    lfsr  <= rst || last ? 3'd0 : next;
    dout  <= din;
    err   <= !rst && last && next != 0;
  end
endmodule
