module byte_crc (input clk, input rst, input valid, input [7:0] data, input crc_ready,
                 output reg [7:0] crc, output reg crc_valid);
  reg [7:0] next;
  integer i;
  always @* begin
    next = crc;
    for (i = 7; i >= 0; i = i - 1) next = {next[6:0], 1'b0} ^ (next[7] ^ data[i] ? 8'h07 : 8'h00);
  end
  always @(posedge clk)
    if (rst) {crc, crc_valid} <= 0;
    else if (valid) {crc, crc_valid} <= {next, 1'b1};
    else if (crc_ready) crc_valid <= 0;
endmodule
