// Sends the beats of beats.hex, {last, keep, data} each, with pauses on both sides. Prints each result.
module tb_crc;
  parameter BEATS = 1;
  reg [72:0] beats[0:BEATS-1];
  reg clk = 0, resetn = 0, offers = 0, sink_ready = 0;
  wire ready, valid, match;
  wire [31:0] crc;
  integer sent = 0, cycle = 0;
  wire [72:0] beat = beats[sent%BEATS];

  fcs dut (
      .aclk(clk), .aresetn(resetn), .s_tvalid(offers), .s_tready(ready), .s_tdata(beat[63:0]), .s_tkeep(beat[71:64]),
      .s_tlast(beat[72]), .m_tvalid(valid), .m_tready(sink_ready), .m_crc(crc), .m_match(match));

  initial $readmemh("beats.hex", beats);
  always #1 clk <= !clk;
  wire takes = offers && ready;
  wire [31:0] next = sent + {31'd0, takes};
  always @(posedge clk) begin
    cycle <= cycle + 1;
    resetn <= 1;
    sink_ready <= cycle % 3 != 0;
    sent <= next;
    if (!offers || takes) offers <= resetn && cycle % 5 != 0 && next < BEATS;
    if (resetn && valid && sink_ready) $display("%h %b", crc, match);
    if (cycle > 4 * BEATS + 20) $finish;
  end
endmodule
