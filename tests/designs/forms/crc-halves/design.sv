// The shares of the latest word and of those before it have a register each.
module split_crc #(parameter logic [7:0] SEEN = '1) (
    input logic clk, rst, en, input logic [7:0] d, output logic [15:0] fresh, carried);
  function automatic logic [15:0] step(logic [15:0] c, logic [7:0] b);
    step = c;
    for (int i = 0; i < 8; i++) step = step >> 1 ^ (step[0] ^ b[i] ? 16'h8408 : 16'h0);
  endfunction
  always_ff @(posedge clk)
    if (rst) {carried, fresh} <= 32'hFFFF_0000;
    else if (en) {carried, fresh} <= {step(carried ^ fresh, 0), step(0, d & SEEN)};
endmodule
