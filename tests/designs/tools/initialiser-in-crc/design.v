module crc8_serial (input clk, input rst, input en, input din, output reg [7:0] crc);
  reg fb = crc[7] ^ din;
  always @(posedge clk)
    if (rst) crc <= 8'h00;
    else if (en) crc <= {crc[6:0], 1'b0} ^ ({8{fb}} & 8'h07);
endmodule
