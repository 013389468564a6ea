// A synchronous reset, a clear that wins over the data, and a register after the result.
module modbus_crc (
    input  logic        clk,
    input  logic        rst,
    input  logic        clear,
    input  logic        in_valid,
    input  logic [ 7:0] in_byte,
    output logic [15:0] crc
);
  logic [15:0] state_d, state_q;
  logic take;

`ifdef IGNORES_VALID
  assign take = 1'b1;
`else
  assign take = in_valid;
`endif

  always_comb begin
    state_d = state_q;
    for (int i = 0; i < 8; i++) begin
`ifdef SWAPPED_REFLECTIONS
      state_d = (state_d << 1) ^ (16'h8005 & {16{state_d[15] ^ in_byte[7-i]}});
`else
      state_d = (state_d >> 1) ^ (16'hA001 & {16{state_d[0] ^ in_byte[i]}});
`endif
    end
`ifdef WRONG_FEEDBACK
    state_d[2] ^= state_q[12];
`elsif RARE_STATE
    state_d[0] ^= state_q == 16'hBEEF && in_byte == 8'h5A;
`endif
  end

  always_ff @(posedge clk) begin
    if (take) state_q <= state_d;
`ifndef IGNORES_CLEAR
    if (clear) state_q <= '1;
`endif
    if (rst) state_q <= '1;
    crc <= state_q;
  end
endmodule
