module tmr_enc (input logic [5:0] value, output logic [5:0] copies[3]);
  assign copies = '{value, value, value};
endmodule

module tmr_dec (input logic [5:0] copies[2:0], output logic [5:0] value, output logic error);
  assign value = copies[0] & copies[1] | copies[0] & copies[2] | copies[1] & copies[2];
  assign error = copies[0] != copies[1] || copies[0] != copies[2];
endmodule
