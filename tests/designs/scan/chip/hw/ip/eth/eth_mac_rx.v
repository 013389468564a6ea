module eth_mac_rx (input clk, input sof, input rx_dv, input [7:0] rxd, output bad_fcs);
  wire [31:0] fcs;
  eth_fcs check (.clk(clk), .rst(sof), .valid(rx_dv), .data(rxd), .fcs(fcs));
  assign bad_fcs = fcs != 32'h2144DF1C;
endmodule
