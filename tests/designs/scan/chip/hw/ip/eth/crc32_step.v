module crc32_step (input [31:0] crc_in, input [7:0] data, output reg [31:0] crc_out);
  integer i;
  always @* begin
    crc_out = crc_in;
    for (i = 0; i < 8; i = i + 1)
      crc_out = crc_out >> 1 ^ (crc_out[0] ^ data[i] ? 32'hEDB88320 : 32'h0);
  end
endmodule
