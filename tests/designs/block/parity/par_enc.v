// Odd parity, so that a bus stuck at 0 is an error.
module par_enc #(parameter WIDTH = 16) (input [WIDTH-1:0] d, output p);
  assign p = ~^d;
endmodule
