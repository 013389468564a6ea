// Passes a packet of bytes, then appends their XOR.
module packet_encoder (
    input  logic       aclk,
    input  logic       aresetn,
    input  logic [7:0] s_axis_tdata,
    input  logic       s_axis_tvalid,
    input  logic       s_axis_tlast,
    output logic       s_axis_tready,
    output logic [7:0] m_axis_tdata,
    output logic       m_axis_tvalid,
    output logic       m_axis_tlast,
    input  logic       m_axis_tready
);
  logic [7:0] sum;

  assign s_axis_tready = m_axis_tready && !m_axis_tlast;
  assign m_axis_tvalid = s_axis_tvalid || m_axis_tlast;
  assign m_axis_tdata  = m_axis_tlast ? sum : s_axis_tdata;

  always_ff @(posedge aclk)
    if (!aresetn) begin
      {sum, m_axis_tlast} <= '0;
    end else if (m_axis_tvalid && m_axis_tready) begin
      sum <= sum ^ m_axis_tdata;
      m_axis_tlast <= s_axis_tlast && !m_axis_tlast;
    end
endmodule
