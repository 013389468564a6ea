// CRC-16/IBM-SDLC. crc_reg is the register, before the final XOR.
module ppp_crc (input Clk, Reset, Enable, input [7:0] Data, output [15:0] crc_reg, crc_out);
  function automatic logic [15:0] step(logic [15:0] c, logic [7:0] b);
    step = c;
    for (int i = 0; i < 8; i++) step = (step >> 1) ^ (step[0] ^ b[i] ? 16'h8408 : 16'h0);
  endfunction
  logic [15:0] r;
  always_ff @(posedge Clk)
    if (Reset) r <= '1;
    else if (Enable) r <= step(r, Data);
`ifdef VIEW_LACKS_A_BIT
  assign crc_reg = r & 16'hFDFF;
`else
  assign crc_reg = r;
`endif
  assign crc_out = ~r;
endmodule
