module gray_enc (input [4:0] bin, output [4:0] gray);
  assign gray = bin ^ bin >> 1;
endmodule

module gray_dec (input [4:0] gray, output reg [4:0] bin);
  integer i;
  always @* for (i = 0; i < 5; i = i + 1) bin[i] = ^(gray >> i);
endmodule
