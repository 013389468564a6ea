// Each module is one claim: `bad` is never 1 up to the third edge, whatever the inputs and whatever
// state the design starts in. `butterfly` lets `safety` speak of every word.

// The stages are linear, undo themselves and commute; and a flip becomes its row.
module prove_butterfly (
    input logic [63:0] x, y,
    input logic [5:0] position,
    output logic bad
);
  import proof_pkg::*;

  always_comb begin
    bad = butterfly(64'b1 << position) != row(position);
    bad |= polar_common_pkg::polar_transform64(butterfly(x)) != x;
    for (int s = 0; s < 6; s++) begin
      bad |= stage(x ^ y, s) != (stage(x, s) ^ stage(y, s)) || stage(stage(x, s), s) != x;
      for (int t = 0; t < s; t++) bad |= stage(stage(x, s), t) != stage(stage(x, t), s);
    end
  end
endmodule

// `out` is what `in` was three edges ago, and `known` says that there have been three.
module three_edges #(
    parameter int WIDTH = 1
) (
    input logic clk,
    input logic [WIDTH-1:0] in,
    output logic [WIDTH-1:0] out,
    output logic known
);
  logic [2:0] age = '0;
  logic [WIDTH-1:0] first, second;

  always_ff @(posedge clk) {age, out, second, first} <= {age[1:0], 1'b1, second, first, in};
  assign known = age[2];
endmodule

// Any word that is accepted lies within three flips of the codeword of data_out.
module prove_safety (
    input logic clk, start,
    input logic [63:0] w,
    output logic bad
);
  import proof_pkg::*;

  logic known, done, valid, explained;
  logic [23:0] data_out;
  logic [63:0] received, rest;
  logic [2:0][5:0] found, found_q, at;

  polar64_crc16_decoder dut (.*, .rst_n(1'b1), .rx(butterfly(w)));
  three_edges #(64) past (.*, .in(w), .out(received));

  // The decoder's own signals only suggest the three positions. The claim checks them.
  always_comb begin
    for (int i = 0; i < 6; i++) begin
      {found[0][i], found[1][i], found[2][i]} =
          ~{dut.flip_a[63^(1<<i)], dut.flip_b[63^(1<<i)], dut.flip_c[63^(1<<i)]};
    end
  end

  always_ff @(posedge clk) {at, found_q} <= {found_q, found};

  // One more flip, at bit 63, is allowed where it or a repeat cancels one of the three.
  assign rest = received ^ row(at[0]) ^ row(at[1]) ^ row(at[2]) ^ u_of(data_out);
  assign explained = rest == '0 ||
      (rest == row(63) && (at[0] == at[1] || at[0] == 63 || at[1] == 63 || at[2] == 63));
  assign bad = known && done && valid && !explained;
endmodule

// done is start, two edges later, unless a reset came between.
module prove_timing (
    input logic clk, rst_n, start,
    input logic [23:0] data_in,
    input logic [63:0] rx,
    output logic bad
);
  logic [2:0] due;
  logic [2:0] age = '0;
  logic encoder_done, decoder_done;

  /* verilator lint_off PINMISSING */
  polar64_crc16_encoder encoder (.clk, .rst_n, .start, .data_in, .done(encoder_done));
  polar64_crc16_decoder decoder (.clk, .rst_n, .start, .rx, .done(decoder_done));
  /* verilator lint_on PINMISSING */

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) {age, due} <= {3'b111, 3'b000};
    else {age, due} <= {age[1:0], 1'b1, due[1:0], start};
  end

  assign bad = age[2] && {encoder_done, decoder_done} != {2{due[2]}};
endmodule
