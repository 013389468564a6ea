module eth_fcs (input clk, input rst, input valid, input [7:0] data, output [31:0] fcs);
  reg  [31:0] state;
  wire [31:0] next;
  crc32_step step (.crc_in(state), .data(data), .crc_out(next));
  always @(posedge clk)
    if (rst) state <= 32'hFFFFFFFF;
    else if (valid) state <= next;
  assign fcs = ~state;
endmodule
