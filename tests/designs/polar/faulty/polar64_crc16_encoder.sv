// A correct encoder, until one of the macros below is defined. For one:
//   eccsim check --rtl tests/designs/polar/faulty -D WRONG_CRC
`include "../../../../rtl/polar_common_pkg.sv"

module polar64_crc16_encoder (
    input  logic        clk,
    input  logic        rst_n,
    input  logic        start,
    input  logic [23:0] data_in,
    output logic        done,
    output logic [63:0] codeword
);
  import polar_common_pkg::*;

  function automatic logic [63:0] encode(input logic [23:0] data);
    logic [15:0] crc = crc16_ccitt24(data);
    logic [63:0] word;
`ifdef WRONG_CRC
    crc = crc16_ccitt24(data ^ 24'hFFFF00);  // the same as the initial value FFFF
`endif
`ifdef REVERSED_BITS
    word = polar_transform64(build_u({<<{data}}, crc));
`elsif DIRECTION_TRAP
    word = build_u(data, crc);
    for (int s = 0; s < STAGES; s++) word ^= (word >> (1 << s)) & LOW_HALF[s];
`else
    word = polar_transform64(build_u(data, crc));
`endif
`ifdef ONE_BAD_PAYLOAD
    if (data == 24'h437B53) word[17] = !word[17];
`endif
    return word;
  endfunction

  /* verilator lint_off UNUSEDSIGNAL */
  logic [3:0] busy_q;  // only a fault reads the top bit
  /* verilator lint_on UNUSEDSIGNAL */
  logic [63:0] first_q, second_q;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) busy_q <= '0;
    else busy_q <= {busy_q[2:0], start};
  end

  always_ff @(posedge clk) begin
    if (start) first_q <= encode(data_in);
    second_q <= first_q;
    if (busy_q[1]) codeword <= second_q;
`ifdef ENCODER_FINISHES
    if (rst_n && start) $finish;
`endif
  end

`ifdef ENCODER_LATE
  assign done = busy_q[3];
`elsif ENCODER_EARLY
  assign done = busy_q[1];
`elsif ENCODER_NEVER_DONE
  assign done = 1'b0;
`else
  assign done = busy_q[2];
`endif

endmodule
