module nib_ecc_enc (input [3:0] data, output [7:0] code);
  assign code = {^(data & 4'hE), ^(data & 4'hD), ^(data & 4'hB), ^(data & 4'h7), data};
endmodule

module nib_ecc_dec (input clk, input rst, input in_valid, input [7:0] code,
                    output reg out_valid, input out_ready, output reg [3:0] data, output reg single_err, output reg double_err);
  wire [3:0] d = code[3:0];
  wire [3:0] s = code[7:4] ^ {^(d & 4'hE), ^(d & 4'hD), ^(d & 4'hB), ^(d & 4'h7)};
  wire [5:0] result = {s != 0 && !(^s), ^s, d ^ {s == 4'hE, s == 4'hD, s == 4'hB, s == 4'h7}};
  always @(posedge clk) begin
    if (out_ready || !out_valid) {out_valid, double_err, single_err, data} <= {in_valid, result};
    if (rst) out_valid <= 0;
  end
endmodule
