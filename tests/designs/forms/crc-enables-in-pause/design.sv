// CRC-16/IBM-SDLC of the bytes that be enables.
module sdio_crc (input clk, rst_n, dv, input [3:0] be, input [31:0] din, output [15:0] crc);
  function automatic logic [15:0] step(logic [15:0] c, logic [7:0] b);
    step = c;
    for (int i = 0; i < 8; i++) step = (step >> 1) ^ (step[0] ^ b[i] ? 16'h8408 : 16'h0);
  endfunction
  logic [15:0] r, nxt;
  always_comb begin
    nxt = r;
    for (int i = 0; i < 4; i++) if (be[i]) nxt = step(nxt, din[8*i+:8]);
  end
`ifdef PARTIAL_WORD_NEEDS_NO_VALID
  wire take = dv || !be[3];
`else
  wire take = dv;
`endif
  always_ff @(posedge clk)
    if (!rst_n) r <= '1;
    else if (take) r <= nxt;
  assign crc = ~r;
endmodule
