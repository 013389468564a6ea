module CRC16_D8;
  parameter [15:0] POLY = 16'h8005;
  function [15:0] nextCRC16_D8;
    input [7:0] Data;
    input [15:0] crc;
    reg [15:0] c;
    integer i;
    begin
      c = crc;
      for (i = 7; i >= 0; i = i - 1) c = c << 1 ^ (c[15] ^ Data[i] ? POLY : 16'h0);
      nextCRC16_D8 = c;
    end
  endfunction
endmodule
