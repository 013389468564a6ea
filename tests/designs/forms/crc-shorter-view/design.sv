// A frame may end after any byte of a word, so the CRC up to each byte has an output.
module tail_crc #(parameter logic [15:0] STUCK = 0) (
    input logic clk, rst, en, input logic [23:0] din, output logic [15:0] crc_1, crc_2, crc_3);
  function automatic logic [15:0] step(logic [15:0] c, logic [7:0] d);
    step = c;
    for (int i = 0; i < 8; i++) step = step >> 1 ^ (step[0] ^ d[i] ? 16'hA001 : 16'h0);
  endfunction
  wire [15:0] one = step(crc_3, din[7:0]), two = step(one, din[15:8]);
  always_ff @(posedge clk)
    if (rst) crc_3 <= '1;
    else if (en) {crc_1, crc_2, crc_3} <= {one, two | STUCK, step(two, din[23:16])};
endmodule
