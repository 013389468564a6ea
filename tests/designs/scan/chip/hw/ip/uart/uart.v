module uart_tx (input clk, input rst, input start, input [7:0] data, output txd, output busy);
  reg [10:0] shift;
  always @(posedge clk)
    if (rst) shift <= 0;
    else if (start && !busy) shift <= {1'b1, ^data, data, 1'b0};
    else shift <= shift >> 1;
  assign busy = shift != 0;
  assign txd = shift[0] | !busy;
endmodule

module uart_rx (input clk, input rst, input rxd, output [7:0] data, output valid, output parity_err);
  reg [9:0] shift;
  always @(posedge clk) shift <= rst || valid ? 10'h3FF : {rxd, shift[9:1]};
  assign valid = !shift[0];
  assign data = shift[8:1];
  assign parity_err = ^shift[9:1];
endmodule
