// Highest byte first, with a count of bytes in which 0 means four. It is reset to 0, and `init`
// loads the initial value.
module crc16_word (clk, reset_n, init, en, nbytes, din, crc_out);
  input clk, reset_n, init, en;
  input [1:0] nbytes;
  input [31:0] din;
  output reg [15:0] crc_out;

  reg [15:0] next;
  integer i;

  always @* begin
    next = crc_out;
    for (i = 0; i < 32; i = i + 1)
      if (nbytes == 0 || i < 8 * nbytes) next = (next << 1) ^ (16'h1021 & {16{next[15] ^ din[31-i]}});
  end

  always @(posedge clk or negedge reset_n)
    if (!reset_n) crc_out <= 0;
    else if (init) crc_out <= 16'hFFFF;
    else if (en) crc_out <= next;
endmodule
