// With the ports of the CRC block in a Virtex-5: a width of 0 is one byte, at the top of the word.
module CRC32 #(parameter int THREE_BYTES = 3) (
    input logic CRCCLK, CRCRESET, CRCDATAVALID, input logic [2:0] CRCDATAWIDTH,
    input logic [31:0] CRCIN, output logic [31:0] CRCOUT);
  logic [31:0] r, next;
  always_comb begin
    next = r;
    for (int i = 0; i < 32; i++)
      if (i / 8 < (CRCDATAWIDTH == 2 ? THREE_BYTES : int'(CRCDATAWIDTH) + 1))
        next = next << 1 ^ (next[31] ^ CRCIN[31-i] ? 32'h04C11DB7 : 0);
  end
  always_ff @(posedge CRCCLK) begin
    if (CRCRESET) r <= '1;
    else if (CRCDATAVALID) r <= next;
    CRCOUT <= ~r;
  end
endmodule
