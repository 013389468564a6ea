module axis_crc16 (
    input aclk, aresetn, s_axis_tvalid, input [7:0] s_axis_tdata, output s_axis_tready,
    output logic [15:0] crc_value);
  function automatic logic [15:0] step(logic [15:0] c, logic [7:0] b);
    step = c;
    for (int i = 7; i >= 0; i--) step = (step << 1) ^ (step[15] ^ b[i] ? 16'h1021 : 16'h0);
  endfunction
  always_ff @(posedge aclk)
    if (!aresetn) crc_value <= '1;
    else if (s_axis_tvalid) crc_value <= step(crc_value, s_axis_tdata);
`ifdef NEVER_READY
  assign s_axis_tready = 1'b0;
`else
  assign s_axis_tready = 1'b1;
`endif
endmodule
