module word_parity_enc (input [31:0] data, output [32:0] code);
  assign code = {^data, data};
endmodule

module word_parity_dec (input clk, input rst, input src_vld, output src_rdy, input [32:0] code,
                        output reg snk_vld, input snk_rdy, output reg [31:0] data, output reg error);
  assign src_rdy = snk_rdy || !snk_vld;
  always @(posedge clk) begin
    if (src_rdy) {snk_vld, error, data} <= {src_vld, ^code, code[31:0]};
`ifdef RARE
    else if (data == 32'h1BADB002) data <= 0;
`endif
    if (rst) snk_vld <= 0;
  end
endmodule
