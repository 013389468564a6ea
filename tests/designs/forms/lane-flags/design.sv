package bytewise_pkg;
  // The columns of a (13,8) Hsiao code.
  localparam logic [39:0] COLS = {5'd26, 5'd25, 5'd22, 5'd21, 5'd19, 5'd14, 5'd13, 5'd11};
  function automatic logic [4:0] checks(logic [7:0] v);
    checks = '0;
    for (int i = 0; i < 8; i++) if (v[i]) checks ^= COLS[5*i+:5];
  endfunction
  function automatic logic [7:0] hit(logic [4:0] s);
    for (int i = 0; i < 8; i++) hit[i] = s == COLS[5*i+:5];
  endfunction
endpackage

module l1d_ecc_enc import bytewise_pkg::*; (input [31:0] wdat, output [51:0] ram_d);
  for (genvar l = 0; l < 4; l++) begin : g_lane
    assign ram_d[13*l+:13] = {checks(wdat[8*l+:8]), wdat[8*l+:8]};
  end
endmodule

module l1d_ecc_dec import bytewise_pkg::*; (
    input [51:0] ram_q, output logic [31:0] rdat, output logic [3:0] sb_err, db_err);
  logic [4:0] s;
  always_comb begin
    for (int l = 0; l < 4; l++) begin
      s = checks(ram_q[13*l+:8]) ^ ram_q[13*l+8+:5];
      rdat[8*l+:8] = ram_q[13*l+:8] ^ hit(s);
      sb_err[l] = ^s;
      db_err[l] = |s & ~^s;
    end
`ifdef LANE_UNCORRECTED
    rdat[23:16] = ram_q[33:26];
`elsif LANE_SILENT
    db_err[3] = 1'b0;
`elsif FLAG_OF_NEIGHBOUR
    sb_err[1] = sb_err[0];
`endif
  end
endmodule
