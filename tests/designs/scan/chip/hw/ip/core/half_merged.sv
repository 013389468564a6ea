module alu (input [7:0] a, b, output [7:0] y
<<<<<<< ours
  assign y = a + b;
=======
  /* never closed
