// A CRC that watches a stream, and drives neither side of its handshake.
module tap_crc #(
    parameter bit K1 = 0,  // A beat counts without tready.
    parameter bit K2 = 0   // After one packet in 16, the next goes on from its CRC.
) (
    input  logic        clk,
    input  logic        rst,
    input  logic        tvalid,
    input  logic        tready,
    input  logic        tlast,
    input  logic [ 7:0] tdata,
    output logic [15:0] crc,
    output logic        crc_valid
);
  logic [15:0] state_q, state_d;
  logic unused;
  wire beat = tvalid && (tready || K1);
  wire restarts = tlast && !(K2 && state_d[3:0] == 4'hB);

  kernel_step step (.operand({state_q, tdata}), .answer(state_d), .has_answer(unused));

  always_ff @(posedge clk) begin
    crc_valid <= !rst && beat && tlast;
    if (beat) crc <= state_d;
    if (rst) state_q <= '1;
    else if (beat) state_q <= restarts ? '1 : state_d;
  end
endmodule
