// With ecc_mode low the data passes unchecked. err is 01 for one error and 10 for two.
module sram_ecc_decoder (
  input  wire        ecc_mode,
  input  wire [31:0] rdata,
  input  wire [6:0]  recc,
  output wire [31:0] q,
  output wire [6:0]  syn,
  output wire [1:0]  err
);
`include "sram_ecc_matrix.vh"
`ifdef OTHER_INVERSION
  localparam [6:0] INVERT = 7'h2A;
`else
  localparam [6:0] INVERT = 7'h2B;
`endif

  genvar r, i;
  generate
    for (r = 0; r < 7; r = r + 1) begin : g_row
      localparam [31:0] ROW = row(r);
      assign syn[r] = ecc_mode & (^(rdata & ROW) ^ recc[r] ^ INVERT[r]);
    end
    for (i = 0; i < 32; i = i + 1) begin : g_bit
      localparam [6:0] COLUMN = column(i);
      assign q[i] = rdata[i] ^ (syn == COLUMN);
    end
  endgenerate
  assign err = {|syn & ~^syn, ^syn};
endmodule
