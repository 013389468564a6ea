// A step as generators write them: the state reflected, and no name for the model.
module crc32_d8 #(
    parameter BITS = 8
) (
    input  wire [    31:0] crcIn,
    input  wire [BITS-1:0] data,
    output reg  [    31:0] crcOut
);
  integer i;

  always @* begin
    crcOut = crcIn;
    for (i = 0; i < BITS; i = i + 1)
      crcOut = (crcOut >> 1) ^ (32'hEDB88320 & {32{crcOut[0] ^ data[i]}});
`ifdef WRONG_TAP
    crcOut[19] = crcOut[19] ^ data[5];
`elsif RARE_STATE
    crcOut[0] = crcOut[0] ^ (crcIn == 32'h1234_5678);
`endif
  end
endmodule
