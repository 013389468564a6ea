// Passes a packet, and marks its last byte if the bytes do not XOR to 0.
module packet_decoder (
    input  logic       aclk,
    input  logic       aresetn,
    input  logic [7:0] s_axis_tdata,
    input  logic       s_axis_tvalid,
    input  logic       s_axis_tlast,
    output logic       s_axis_tready,
    output logic [7:0] m_axis_tdata,
    output logic       m_axis_tvalid,
    output logic       m_axis_tlast,
    input  logic       m_axis_tready,
    output logic       bad_packet
);
  logic [7:0] sum;

  assign s_axis_tready = m_axis_tready;
  assign {m_axis_tdata, m_axis_tvalid, m_axis_tlast} = {s_axis_tdata, s_axis_tvalid, s_axis_tlast};
  assign bad_packet = s_axis_tvalid && s_axis_tlast && sum != s_axis_tdata;

  always_ff @(posedge aclk)
    if (!aresetn) sum <= '0;
    else if (s_axis_tvalid && s_axis_tready) sum <= s_axis_tlast ? '0 : sum ^ s_axis_tdata;
endmodule
