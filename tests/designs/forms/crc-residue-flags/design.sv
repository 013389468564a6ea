// The receiver's side of HDLC: CRC-16/IBM-SDLC.
module hdlc_rx_fcs (
    input rxclk, rxrst, octet_vld, input [7:0] octet, output [15:0] fcs, output logic fcs_ok, fcs_err);
  function automatic logic [15:0] step(logic [15:0] c, logic [7:0] b);
    step = c;
    for (int i = 0; i < 8; i++) step = (step >> 1) ^ (step[0] ^ b[i] ? 16'h8408 : 16'h0);
  endfunction
  logic [15:0] r;
  always_ff @(posedge rxclk)
    if (rxrst) r <= '1;
    else if (octet_vld) r <= step(r, octet);
  assign fcs = ~r;
  always_comb begin
    fcs_ok  = r == 16'hF0B8;
    fcs_err = r != 16'hF0B8;
`ifdef MATCH_OF_ONE_BYTE
    fcs_ok = r[7:0] == 8'hB8;
`elsif ERROR_STUCK_LOW
    fcs_err = 1'b0;
`elsif ERROR_STUCK_HIGH
    fcs_err = 1'b1;
`endif
  end
endmodule
