// The CCSDS RS(255,223) encoder: polynomial 0x187, roots alpha^(11*(112+j)), symbols in the dual basis.
// Frames are counted from the reset. RFD is low while the parity goes out.
module tm_rs_enc (input CLK, RSTn, ND, input [7:0] DIN, output RFD, output reg RDY, output reg [7:0] DOUT);
  // The logarithms of the generator's coefficients below the top one.
  localparam [255:0] G = 256'hf93b42042b7efb611e03d53242aa051805aa4232d5031e61fb7e2b04423bf900;
  localparam [63:0] DUAL = 64'h8defec86fa99af7b;
  function automatic [7:0] to_dual(input [7:0] fa);
    integer fi;
    begin
      to_dual = 0;
      for (fi = 0; fi < 8; fi = fi + 1) if (fa[fi]) to_dual = to_dual ^ DUAL[8*fi +: 8];
    end
  endfunction
  function automatic [7:0] alpha(input integer fe);
    integer fi;
    begin
      alpha = 1;
      for (fi = 0; fi < fe; fi = fi + 1) alpha = (alpha << 1) ^ (alpha[7] ? 8'h87 : 8'h0);
    end
  endfunction
  // The antilog table is doubled, so that a sum of logarithms needs no reduction.
  reg [7:0] log [0:255];
  reg [7:0] antilog [0:511];
  reg [7:0] from_dual [0:255];
  integer i, j;
  initial begin
    log[0] = 0;
    for (i = 0; i < 255; i = i + 1) log[alpha(i)] = i[7:0];
    for (i = 0; i < 512; i = i + 1) antilog[i] = alpha(i % 255);
    for (i = 0; i < 256; i = i + 1) from_dual[to_dual(i[7:0])] = i[7:0];
  end
  reg [255:0] r;
  reg [7:0] n;
  wire [255:0] shifted = r << 8;
  wire [7:0] fbk = from_dual[DIN] ^ r[255:248];
  assign RFD = RSTn && n < 223;
  always @(posedge CLK)
    if (!RSTn) {RDY, r, n} <= 0;
    else if (!RFD) {RDY, DOUT, r, n} <= {1'b1, to_dual(r[255:248]), shifted, n == 254 ? 8'd0 : n + 8'd1};
    else if (ND) begin
      {RDY, DOUT, n} <= {1'b1, DIN, n + 8'd1};
      for (j = 0; j < 32; j = j + 1)
        r[8*j +: 8] <= shifted[8*j +: 8] ^ (fbk == 0 ? 8'd0 : antilog[{1'b0, log[fbk]} + {1'b0, G[8*j +: 8]}]);
    end else RDY <= 0;
endmodule
