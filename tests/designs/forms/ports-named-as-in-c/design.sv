// In Verilator's C++, EOF and errno are macros, and eval is a method of the model.
/* verilator lint_off SYMRSVDWORD */
module ham74_enc (input [3:0] eval, output [6:0] EOF);
  assign EOF = {eval[3:1], ^(eval & 4'b1110), eval[0], ^(eval & 4'b1101), ^(eval & 4'b1011)};
endmodule

module ham74_dec (input [6:0] EOF, output [3:0] eval, output [2:0] errno);
  assign errno = {^(EOF & 7'h78), ^(EOF & 7'h66), ^(EOF & 7'h55)};
  assign eval = {EOF[6:4], EOF[2]} ^ {errno == 3'd7, errno == 3'd6, errno == 3'd5, errno == 3'd3};
endmodule
