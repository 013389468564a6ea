// The CRC of CAN, a bit a clock, with no telling name.
module u17 (
    input a, b, c, e,
    output reg [14:0] q
);
  always @(posedge c)
    if (!e) q <= 0;
    else if (a) q <= (q << 1) ^ (15'h4599 & {15{q[14] ^ b}});
endmodule
