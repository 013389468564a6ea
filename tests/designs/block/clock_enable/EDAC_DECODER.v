// Three registers, frozen while CE is low. ERR is any error; DBL is a double one.
module EDAC_DECODER (CLK, CE, DIN, DOUT, ERR, DBL);
   input         CLK;
   input         CE;
   input  [12:0] DIN;
   output [7:0]  DOUT;
   output        ERR;
   output        DBL;
   reg    [7:0]  DOUT;
   reg           ERR, DBL;

   reg  [12:0] R1;
   reg  [7:0]  R2;
   reg  [3:0]  S;
   reg         ODD;
   wire [7:0]  D = R1[12:5];

   always @(posedge CLK)
      if (CE) begin
         R1   <= DIN;

         R2   <= D;
         S[0] <= R1[1] ^ D[0] ^ D[1] ^ D[3] ^ D[4] ^ D[6];
         S[1] <= R1[2] ^ D[0] ^ D[2] ^ D[3] ^ D[5] ^ D[6];
         S[2] <= R1[3] ^ D[1] ^ D[2] ^ D[3] ^ D[7];
         S[3] <= R1[4] ^ D[4] ^ D[5] ^ D[6] ^ D[7];
         ODD  <= ^R1;

         DOUT <= R2 ^ {S == 12, S == 11, S == 10, S == 9, S == 7, S == 6, S == 5, S == 3};
         ERR  <= ODD | (|S);
         DBL  <= ~ODD & (|S);
      end
endmodule
