// An Ethernet receiver that shows no CRC. Its verdict comes two cycles after the frame.
module rx_fcs_gate #(parameter logic [31:0] COMPARED = '1) (
    input logic clk, rst_n, rx_dv, rx_last, input logic [1:0] rx_keep, input logic [15:0] rxd,
    output logic frame_bad, frame_done);
  logic [31:0] r, next, ended;
  logic has_ended;
  always_comb begin
    next = r;
    for (int i = 0; i < 16; i++)
      if (rx_keep[i/8]) next = next >> 1 ^ (next[0] ^ rxd[i] ? 32'hEDB88320 : 0);
  end
  always_ff @(posedge clk) begin
    if (rx_dv) r <= rx_last ? '1 : next;
    {ended, has_ended} <= {next, rx_dv && rx_last};
    frame_done <= has_ended;
    frame_bad <= has_ended && ((ended ^ 32'hDEBB20E3) & COMPARED) != 0;
    if (!rst_n) {r, has_ended, frame_done} <= {32'hFFFFFFFF, 2'b00};
  end
endmodule
