// RS(6,4) over GF(8), with roots 1 and alpha, behind AXI-Stream. m_tuser has the failure and the count.
module rs6_dec (input aclk, aresetn, s_tvalid, m_tready, input [2:0] s_tdata,
                output s_tready, m_tvalid, m_tlast, ok, output [2:0] m_tdata, m_tuser);
  function [2:0] twice(input [2:0] a);
    twice = a << 1 ^ (a[2] ? 3'h3 : 3'h0);
  endfunction
  reg [2:0] word[0:7];
  reg [2:0] sum, weighted, trial, at, wrong;
  reg [1:0] phase;
  reg found;
  wire failed = !found && {sum, weighted} != 0;
  assign s_tready = phase == 0;
  assign m_tdata = word[at] ^ (found && at == wrong ? sum : 3'h0);
  assign m_tlast = at == 3;
`ifdef VALID_WAITS
  assign m_tvalid = phase == 2 && m_tready;
`else
  assign m_tvalid = phase == 2;
`endif
`ifdef FLAG_DEAD
  assign {m_tuser, ok} = {2'b0, found, 1'b1};
`else
  assign {m_tuser, ok} = {failed, 1'b0, found, !failed};
`endif
  always @(posedge aclk)
    if (!aresetn) {phase, at, sum, weighted, found} <= 0;
    else if (phase == 0 && s_tvalid) begin
      word[at] <= s_tdata;
      {sum, trial, weighted} <= {{2{sum ^ s_tdata}}, twice(weighted) ^ s_tdata};
      if (at == 5) phase <= 1;
      else at <= at + 1;
    end else if (phase == 1) begin
      if (sum != 0 && trial == weighted) {found, wrong} <= {1'b1, at};
      trial <= twice(trial);
      if (at == 0) phase <= 2;
      else at <= at - 1;
    end else if (phase == 2 && m_tready) begin
      at <= at + 1;
      if (m_tlast) {phase, at, sum, weighted, found} <= 0;
    end
endmodule
