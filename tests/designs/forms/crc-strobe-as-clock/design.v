// The strobe of each bit is the clock, and the bit is its value.
module CRC_Unit #(parameter CLEARED = 5'b11111) (input BITVAL, BITSTB, CLEAR, output reg [4:0] CRC);
  wire inv = BITVAL ^ CRC[4];
  always @(posedge BITSTB or posedge CLEAR)
    if (CLEAR) CRC <= CRC & ~CLEARED;
    else CRC <= {CRC[3:2], CRC[1] ^ inv, CRC[0], inv};
endmodule
