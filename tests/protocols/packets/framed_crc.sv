// A CRC with a strobe and an error flag. A clear drops the word that comes with it.
module framed_crc #(
    parameter bit K3 = 0,  // A clear holds crc_valid, where it should lower it.
    parameter bit K5 = 0,  // A word wins over the reset.
    parameter bit K6 = 0   // Only a reset or a clear lowers crc_error.
) (
    input  logic        clk,
    input  logic        rst,
    input  logic        clear,
    input  logic        in_valid,
    input  logic        last,
    input  logic [ 7:0] data,
    output logic [15:0] crc,
    output logic        crc_valid,
    output logic        crc_error
);
  logic [15:0] state_q, state_d;
  logic unused;

  kernel_step step (.operand({state_q, data}), .answer(state_d), .has_answer(unused));

  always_ff @(posedge clk)
    if (rst && !(K5 && in_valid) || clear) begin
      state_q   <= '1;
      crc_valid <= K3 && !rst && crc_valid;
      crc_error <= 1'b0;
    end else begin
      crc_valid <= in_valid && last;
      if (in_valid) state_q <= last ? '1 : state_d;
      if (in_valid && last) begin
        crc <= state_d;
        crc_error <= state_d != 0 || K6 && crc_error;
      end
    end
endmodule
