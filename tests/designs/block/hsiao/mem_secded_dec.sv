module mem_secded_dec
  import mem_secded_pkg::*;
(
    input  logic [71:0] code_i,
    output logic [63:0] data_o,
    output logic [ 7:0] syndrome_o,
    output logic        single_err_o,
    output logic        double_err_o
);
`ifdef OTHER_MATRIX
  localparam masks_t Rows = Masks ^ (masks_t'(3) << 41);
`else
  localparam masks_t Rows = Masks;
`endif

  logic [63:0] flips, repaired;

  for (genvar row = 0; row < 8; row++) begin : gen_syndrome
`ifdef REVERSED_SYNDROME
    assign syndrome_o[7-row] = ^(code_i[63:0] & Rows[row]) ^ code_i[64+row];
`else
    assign syndrome_o[row] = ^(code_i[63:0] & Rows[row]) ^ code_i[64+row];
`endif
  end

  for (genvar i = 0; i < 64; i++) begin : gen_flip
    localparam logic [7:0] Column = {
      Rows[7][i], Rows[6][i], Rows[5][i], Rows[4][i], Rows[3][i], Rows[2][i], Rows[1][i], Rows[0][i]
    };
    assign flips[i] = syndrome_o == Column;
  end
  assign repaired = code_i[63:0] ^ flips;

`ifdef NEVER_CORRECTS
  assign data_o = code_i[63:0];
`elsif RARE_PAYLOAD
  assign data_o = repaired ^ 64'(repaired[55:8] == 48'h9E37_79B9_7F4A);
`else
  assign data_o = repaired;
`endif

`ifdef SILENT_CHECK_BIT
  assign single_err_o = ^syndrome_o && |syndrome_o[6:0];
`else
  assign single_err_o = ^syndrome_o;
`endif
`ifndef UNDRIVEN_FLAG
  assign double_err_o = ~^syndrome_o && |syndrome_o;
`endif
endmodule
