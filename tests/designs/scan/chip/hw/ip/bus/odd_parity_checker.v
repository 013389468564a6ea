module odd_parity_checker (input [7:0] data, input parity, output ok);
  assign ok = ^{parity, data};
endmodule
