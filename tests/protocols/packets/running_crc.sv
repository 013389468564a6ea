// A CRC without `last` or a strobe: the output is the CRC of the words since the reset or clear.
module running_crc #(
    parameter bit K4 = 0,  // The output register lacks the enable, so it moves in a pause.
    parameter bit CLEAR_STUCK = 0,
    parameter bit CLEAR_INVERTED = 0,
    parameter bit REGISTER_TIED = 0
) (
    input  logic        clk,
    input  logic        rst,
    input  logic        clear,
    input  logic        in_valid,
    input  logic [ 7:0] data,
    output logic [15:0] crc
);
  logic [15:0] state_q, state_d, ungated_q;
  logic unused;
  wire restarts = rst || CLEAR_STUCK || clear != CLEAR_INVERTED;

  kernel_step step (.operand({state_q, data}), .answer(state_d), .has_answer(unused));

  assign crc = K4 ? ungated_q : state_q;
  always_ff @(posedge clk) begin
    ungated_q <= restarts ? '1 : state_d;
    if (REGISTER_TIED) state_q <= 16'h1D0F;
    else if (restarts) state_q <= '1;
    else if (in_valid) state_q <= state_d;
  end
endmodule
