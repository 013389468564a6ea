module instr_decoder (input logic [15:0] instr, output logic [3:0] op, output logic illegal);
  assign op = instr[15] ? instr[3:0] ^ instr[7:4] : instr[11:8] + 4'd1;
  assign illegal = instr[14:12] == 3'b111;
endmodule

module onehot_enc (input logic [2:0] index, output logic [7:0] hot);
  assign hot = 8'd1 << index;
endmodule

module onehot_dec (input logic [7:0] hot, output logic [2:0] index);
  assign index = {|(hot & 8'hF0), |(hot & 8'hCC), |(hot & 8'hAA)};
endmodule

module crc_config_regs (input logic clk, we, input logic [31:0] wdata, output logic [31:0] seed);
  always_ff @(posedge clk) if (we) seed <= wdata;
endmodule
