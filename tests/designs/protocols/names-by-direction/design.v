module nib_ecc_enc (input [3:0] data, output [7:0] code);
  assign code = {^(data & 4'hE), ^(data & 4'hD), ^(data & 4'hB), ^(data & 4'h7), data};
endmodule

module nib_ecc_dec (input clk_i, input rst_ni, input valid_i, output ready_o, input [7:0] code_i,
                    output reg valid_o, input ready_i, output reg [3:0] data_o, output reg single_err_o, output reg double_err_o);
  reg [7:0] word;
  reg full;
  wire [3:0] d = word[3:0];
  wire [3:0] s = word[7:4] ^ {^(d & 4'hE), ^(d & 4'hD), ^(d & 4'hB), ^(d & 4'h7)};
  wire [5:0] result = {s != 0 && !(^s), ^s, d ^ {s == 4'hE, s == 4'hD, s == 4'hB, s == 4'h7}};
  wire moves = ready_i || !valid_o;
  assign ready_o = moves || !full;
  always @(posedge clk_i) begin
    if (ready_o) {full, word} <= {valid_i, code_i};
    if (moves) {valid_o, double_err_o, single_err_o, data_o} <= {full, result};
    if (!rst_ni) {full, valid_o} <= 0;
  end
endmodule
