// A (6,4) code over GF(16) that mends one nibble. No name says so.
package x4_pkg;
  function automatic logic [3:0] times(logic [3:0] a, int power);
    times = a;
    for (int i = 0; i < 3; i++) if (i < power) times = {times[2:0], 1'b0} ^ (times[3] ? 4'h3 : 4'h0);
  endfunction
  function automatic logic [7:0] checks(logic [15:0] v);
    checks = '0;
    for (int i = 0; i < 4; i++) checks ^= {v[4*i+:4], times(v[4*i+:4], i)};
  endfunction
endpackage

module dimm_x4_enc import x4_pkg::*; (input [15:0] wdata, output [23:0] dq_out);
  assign dq_out = {checks(wdata), wdata};
endmodule

module dimm_x4_dec import x4_pkg::*; (input [23:0] dq_in, output logic [15:0] rdata, output err);
  wire [7:0] s = checks(dq_in[15:0]) ^ dq_in[23:16];
  always_comb begin
    rdata = dq_in[15:0];
    for (int i = 0; i < 4; i++) if (s[3:0] == times(s[7:4], i)) rdata[4*i+:4] ^= s[7:4];
`ifdef ONE_NIBBLE_MENDS_ONLY_BITS
    if ((s[7:4] & (s[7:4] - 4'd1)) != 0) rdata[11:8] = dq_in[11:8];
`endif
  end
  assign err = |s;
endmodule
