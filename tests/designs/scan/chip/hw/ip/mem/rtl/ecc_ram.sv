// A RAM around the pair, with a read that takes no clock.
module ecc_ram (
    input  logic clk, we,
    input  logic [ 3:0] addr,
    input  logic [63:0] wdata,
    output logic [63:0] rdata,
    output logic [ 1:0] err
);
  logic [71:0] words[16];
  logic [71:0] code;
  mem_secded_enc u_enc (.data_i(wdata), .code_o(code));
  always_ff @(posedge clk) if (we) words[addr] <= code;
  mem_secded_dec u_dec (.code_i(words[addr]), .data_o(rdata), .err_o(err));
endmodule
