// CRC-16/XMODEM of the top nbytes bytes of each word: none to four.
module dma_crc (input clk, rst, wr_en, input [31:0] wr_data, input [2:0] nbytes, output logic [15:0] crc);
  function automatic logic [15:0] step(logic [15:0] c, logic [7:0] b);
    step = c;
    for (int i = 7; i >= 0; i--) step = (step << 1) ^ (step[15] ^ b[i] ? 16'h1021 : 16'h0);
  endfunction
  logic [15:0] nxt;
  always_comb begin
    nxt = crc;
    for (int i = 0; i < 4; i++) if (3'(i) < nbytes) nxt = step(nxt, wr_data[31-8*i-:8]);
`ifdef ONE_BYTE_FROM_THE_RIGHT
    if (nbytes == 3'd1) nxt = step(crc, wr_data[7:0]);
`endif
  end
  always_ff @(posedge clk)
    if (rst) crc <= '0;
    else if (wr_en) crc <= nxt;
endmodule
