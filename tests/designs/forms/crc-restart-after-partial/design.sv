// CRC-16/IBM-3740. tlast also loads the initial value for the next packet.
module mac_tx_crc (
    input clk, rst, tvalid, tlast, input [3:0] tkeep, input [31:0] tdata,
    output logic [15:0] crc, output logic crc_valid);
  function automatic logic [15:0] step(logic [15:0] c, logic [7:0] b);
    step = c;
    for (int i = 7; i >= 0; i--) step = (step << 1) ^ (step[15] ^ b[i] ? 16'h1021 : 16'h0);
  endfunction
  logic [15:0] r, nxt;
  always_comb begin
    nxt = r;
    for (int i = 0; i < 4; i++) if (tkeep[i]) nxt = step(nxt, tdata[8*i+:8]);
  end
`ifdef NOT_AFTER_PARTIAL
  wire again = tlast && tkeep[3];
`elsif NOT_AFTER_THREE_BYTES
  wire again = tlast && tkeep != 4'b0111;
`else
  wire again = tlast;
`endif
  always_ff @(posedge clk) begin
    if (rst) r <= '1;
    else if (tvalid) r <= again ? '1 : nxt;
    if (tvalid) crc <= nxt;
    crc_valid <= !rst && tvalid && tlast;
  end
endmodule
