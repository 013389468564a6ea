// Only a port tells what this is.
module frame_guard (input clk, input clear, input enable, input din, output reg [14:0] crc);
  always @(posedge clk)
    if (clear) crc <= 0;
    else if (enable) crc <= crc << 1 ^ (crc[14] ^ din ? 15'h4599 : 15'h0);
endmodule
