// A strobe after the last byte latches the CRC, which takes two cycles, and starts the next frame.
module frame_crc #(parameter bit RESTARTS = 1) (
    input logic clk, rst, wr, eof, input logic [7:0] data, output logic [15:0] crc, output logic done);
  logic [15:0] r, next, ended;
  logic has_ended;
  always_comb begin
    next = r;
    for (int i = 7; i >= 0; i--) next = next << 1 ^ (next[15] ^ data[i] ? 16'h1021 : 16'h0);
  end
  always_ff @(posedge clk) begin
    if (rst || (eof && RESTARTS)) r <= '1;
    else if (wr) r <= next;
    {ended, has_ended} <= {r, eof && !rst};
    {crc, done} <= {ended, has_ended && !rst};
  end
endmodule
