// A correct decoder, until one of the macros below is defined. For one:
//   eccsim check --rtl tests/designs/polar/faulty -D NO_CRC_GATE
`include "../../../../rtl/polar_common_pkg.sv"

module polar64_crc16_decoder (
    input  logic        clk,
    input  logic        rst_n,
    input  logic        start,
    input  logic [63:0] rx,
    output logic        done,
    output logic [23:0] data_out,
    output logic        valid
);
  import polar_common_pkg::*;
  `include "../majority.svh"

  // {valid, data}
  function automatic logic [24:0] decode(input logic [63:0] word);
    logic [63:0] flips = peel(peel(peel(peel(word, 3), 2), 1), 0);
    logic [63:0] u = polar_transform64(word ^ flips);
    logic [23:0] data;
    logic [15:0] crc;
    logic near = $countones(flips) <= 3;
    logic frozen_zero = (u & frozen_mask()) == '0;
    logic crc_matches;
    {data, crc} = info_bits(u);
    crc_matches = crc == crc16_ccitt24(data);
`ifdef NO_CRC_GATE
    crc_matches = 1'b1;
`elsif NO_FROZEN_CHECK
    frozen_zero = 1'b1;
`elsif FOUR_FLIPS_ACCEPTED
    near = $countones(flips) <= 4;
`elsif ONE_BAD_PATTERN
    if (flips == 64'h0000_0200_0000_0201) near = 1'b0;
`endif
    return near && frozen_zero && crc_matches ? {1'b1, data} : '0;
  endfunction

  /* verilator lint_off UNUSEDSIGNAL */
  logic [3:0] busy_q;  // only a fault reads the top bit
  /* verilator lint_on UNUSEDSIGNAL */
  logic [24:0] first_q, second_q;

`ifdef SYNCHRONOUS_RESET
  always_ff @(posedge clk) begin
`else
  always_ff @(posedge clk or negedge rst_n) begin
`endif
`ifdef STATE_WITHOUT_RESET
    if (!rst_n) {busy_q[3:2], busy_q[0]} <= '0;
`else
    if (!rst_n) busy_q <= '0;
`endif
    else busy_q <= {busy_q[2:0], start};
  end

  always_ff @(posedge clk) begin
    if (start) first_q <= decode(rx);
    second_q <= first_q;
    if (busy_q[1]) {valid, data_out} <= second_q;
`ifdef OUTPUTS_DO_NOT_HOLD
    else {valid, data_out} <= '0;
`endif
  end

`ifdef TWO_CYCLE_DONE
  assign done = busy_q[2] || busy_q[3];
`elsif NEVER_DONE
  assign done = 1'b0;
`else
  assign done = busy_q[2];
`endif

  // Ways to upset the simulation itself, each on a frame that the smoke suite sends.
  always_ff @(posedge clk) begin
    if (start && rx == 64'h8A174430AF172DFF) begin
`ifdef FINISHES
      $finish;
      $finish;
`elsif STOPS
      $stop;
`elsif FATAL
      $fatal(1, "the <decoder> & its \"table\" gave up");
`elsif ASSERTS
      assert (!rx[63]);
`elsif LOOPS
      logic [63:0] lfsr;
      lfsr = rx;
      while (lfsr != '0) lfsr = {lfsr[62:0], lfsr[63] ^ lfsr[62]};
      $display(lfsr);
`elsif CRASHES
      $c("abort();");
`elsif EXITS
      $c("exit(0);");
`endif
    end
`ifdef FLOODS
    $display("rx is now %h, and here is more text to bury the verdict under", rx);
`endif
  end

endmodule
