// Registered inputs, a restart after each frame, and a residue flag. Each fault needs one word in 2^32.
module rx_fcs (
    input  logic        clk,
    input  logic        rst,
    input  logic        i_vld,
    input  logic        i_eof,
    input  logic [31:0] i_dat,
    output logic [31:0] o_crc,
    output logic        o_done,
    output logic        o_good
);
  logic vld_q, eof_q, rare;
  logic [31:0] dat_q, acc, nxt;

  assign rare = dat_q == 32'h600D_F00D;
  always_comb begin
    nxt = acc;
    for (int i = 0; i < 32; i++) nxt = (nxt >> 1) ^ (nxt[0] ^ dat_q[i] ? 32'hEDB88320 : 32'h0);
  end

  always_ff @(posedge clk) begin
    {vld_q, eof_q, dat_q} <= {i_vld && !rst, i_eof, i_dat};
    o_crc  <= ~nxt;
    o_done <= vld_q && eof_q && !rst;
    o_good <= nxt == 32'hDEBB20E3;
    if (vld_q) acc <= eof_q ? '1 : nxt;
`ifdef MOVES_IN_A_PAUSE
    if (!vld_q && rare) acc <= '0;
`elsif NO_RESTART
    if (vld_q && rare) acc <= nxt;
`elsif STRAY_DONE
    if (!vld_q && rare) o_done <= 1'b1;
`elsif FALSE_MATCH
    if (rare) o_good <= 1'b1;
`endif
    if (rst) acc <= '1;
  end
  wire unused = rare;
endmodule
