// (13,8) SEC-DED. One register, frozen while CE is low.
module EDAC_ENCODER (CLK, CE, DIN, DOUT);
   input         CLK;
   input         CE;
   input  [7:0]  DIN;
   output [12:0] DOUT;
   reg    [12:0] DOUT;

   wire [3:0] P;
   assign P[0] = DIN[0] ^ DIN[1] ^ DIN[3] ^ DIN[4] ^ DIN[6];
   assign P[1] = DIN[0] ^ DIN[2] ^ DIN[3] ^ DIN[5] ^ DIN[6];
   assign P[2] = DIN[1] ^ DIN[2] ^ DIN[3] ^ DIN[7];
   assign P[3] = DIN[4] ^ DIN[5] ^ DIN[6] ^ DIN[7];

   always @(posedge CLK)
      if (CE) DOUT <= {DIN, P, ^{DIN, P}};
endmodule
