// Gives only the check bits. Some are inverted, so that an all-zero word is an error.
module sram_ecc_encoder (
  input  wire        en,
  input  wire [31:0] wdata,
  output wire [6:0]  wecc
);
`include "sram_ecc_matrix.vh"
  localparam [6:0] INVERT = 7'h2B;

  genvar r;
  generate
    for (r = 0; r < 7; r = r + 1) begin : g_row
      localparam [31:0] ROW = row(r);
      assign wecc[r] = en & (^(wdata & ROW) ^ INVERT[r]);
    end
  endgenerate
endmodule
