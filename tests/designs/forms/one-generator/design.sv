package edc_pkg;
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

// A write gives it 0 for i_ecc, and gets check bits. A read gives the stored ones, and gets a syndrome.
module edc_generator import edc_pkg::*; (input [7:0] i_data, input [4:0] i_ecc, output [4:0] o_ecc_syndrome);
  assign o_ecc_syndrome = checks(i_data) ^ i_ecc;
endmodule

module edc_corrector import edc_pkg::*; (
    input [7:0] i_data, input [4:0] i_syndrome, output [7:0] o_data,
    output o_error_detected, o_uncorrected_error);
`ifdef ONE_BIT_UNCORRECTED
  assign o_data = i_data ^ (hit(i_syndrome) & 8'hDF);
`else
  assign o_data = i_data ^ hit(i_syndrome);
`endif
  assign o_error_detected = |i_syndrome;
  assign o_uncorrected_error = |i_syndrome & ~^i_syndrome;
endmodule
