// CRC-16/IBM-3740. The cycle after pkt_eop loads the initial value, and takes no byte.
module pkt_crc (input clk, rst, pkt_vld, pkt_eop, input [7:0] pkt_dat, output logic [15:0] crc);
  function automatic logic [15:0] step(logic [15:0] c, logic [7:0] b);
    step = c;
    for (int i = 7; i >= 0; i--) step = (step << 1) ^ (step[15] ^ b[i] ? 16'h1021 : 16'h0);
  endfunction
  logic ended;
  always_ff @(posedge clk) begin
    ended <= !rst && !ended && pkt_vld && pkt_eop;
    if (rst || ended) crc <= '1;
    else if (pkt_vld) crc <= step(crc, pkt_dat);
  end
endmodule
