module par_dec #(parameter WIDTH = 16) (input [WIDTH-1:0] d, input p, output perr);
  assign perr = ~^{d, p};
endmodule
