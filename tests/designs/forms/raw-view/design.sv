package rf_pkg;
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

module rf_secded_enc import rf_pkg::*; (input [7:0] wr_data, output [12:0] cell_d);
  assign cell_d = {checks(wr_data), wr_data};
endmodule

// peek is the data as it was stored, and scrub_cw is the word to write back.
module rf_secded_dec import rf_pkg::*; (
    input [12:0] cell_q, output logic [7:0] rd_data, peek, output logic [12:0] scrub_cw,
    output [1:0] rd_status);
  wire [4:0] s = checks(cell_q[7:0]) ^ cell_q[12:8];
  wire [7:0] mended = cell_q[7:0] ^ hit(s);
  always_comb begin
    rd_data = mended;
    peek = cell_q[7:0];
    scrub_cw = {checks(mended), mended};
`ifdef PEEK_HALF_CORRECTED
    peek[3:0] = mended[3:0];
`elsif SCRUB_HALF_CORRECTED
    scrub_cw[7:4] = cell_q[7:4];
`elsif VIEWS_CROSSED
    {rd_data, peek} = {cell_q[7:0], mended};
`endif
  end
  assign rd_status = {^s, |s & ~^s};
endmodule
