`ifdef PLAIN_NAME
`define FLAG perr
`else
`define FLAG perr_n
`endif

module bus_parity_gen (input [7:0] ad, output par);
  assign par = ^ad;
endmodule

module bus_parity_chk (input [7:0] ad, input par, output `FLAG);
  assign `FLAG = ^ad == par;
endmodule
