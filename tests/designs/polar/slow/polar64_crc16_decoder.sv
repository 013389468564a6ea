// A legal decoder that gives a few frames a second: it searches straight from rx, and transforms
// each guess bit by bit. With FAST defined, the same search runs once a frame, on whole words.
//
// The environment variable SLOW_FAULT picks a fault by its place in fault_e, so that one build
// serves them all. Each changes one loop bound or one comparison.
module polar64_crc16_decoder
  import my_stuff::*;
(
    input logic clk, rst_n, start,
    input logic [63:0] rx,
    output logic done,
    output logic [23:0] data_out,
    output logic valid
);
  typedef enum int {
    ONE_STARTS_LATE = 1,
    ONE_ENDS_EARLY,
    TWO_OUTER_STARTS_LATE,
    TWO_OUTER_ENDS_EARLY,
    TWO_INNER_STARTS_LATE,
    TWO_INNER_ENDS_EARLY,
    THREE_OUTER_STARTS_LATE,
    THREE_OUTER_ENDS_EARLY,
    THREE_MIDDLE_STARTS_LATE,
    THREE_MIDDLE_ENDS_EARLY,
    THREE_INNER_STARTS_LATE,
    THREE_INNER_ENDS_EARLY,
    CRC_BIT_15_IGNORED,
    CRC_BIT_7_IGNORED,
    CRC_BIT_0_IGNORED,
    CRC_MAY_BE_GREATER,
    FROZEN_BIT_0_IGNORED,
    FROZEN_BIT_1_IGNORED,
    FROZEN_BIT_11_IGNORED,
    FROZEN_BIT_48_IGNORED
  } fault_e;

  int fault;
  initial fault = $c32("(getenv(\"SLOW_FAULT\") ? atoi(getenv(\"SLOW_FAULT\")) : 0)");

  function automatic int bug(input fault_e which);
    return fault == which ? 1 : 0;
  endfunction

  function automatic logic [63:0] to_u(input logic [63:0] guess);
`ifdef FAST
    logic [63:0] t;
    t = guess;
    t ^= (t >> 1) & {32{2'b01}};
    t ^= (t >> 2) & {16{4'h3}};
    t ^= (t >> 4) & {8{8'h0F}};
    t ^= (t >> 8) & {4{16'h00FF}};
    t ^= (t >> 16) & {2{32'h0000FFFF}};
    return t ^ (t >> 32);
`else
    return xform(guess);
`endif
  endfunction

  function automatic logic crc_ok(input logic [39:0] stuff);
    logic [15:0] care, want;
    want = do_crc(stuff[39:16]);
    care = '1;
    if (fault == CRC_BIT_15_IGNORED) care[15] = 1'b0;
    if (fault == CRC_BIT_7_IGNORED) care[7] = 1'b0;
    if (fault == CRC_BIT_0_IGNORED) care[0] = 1'b0;
    if (fault == CRC_MAY_BE_GREATER) return stuff[15:0] >= want;
    return (stuff[15:0] & care) == (want & care);
  endfunction

  // {valid, data}
  function automatic logic [24:0] hunt(input logic [63:0] r);
    logic [63:0] icy, uu;
    logic [39:0] stuff;
    logic gotit;

    icy = ~GOOD;
    if (fault == FROZEN_BIT_0_IGNORED) icy[0] = 1'b0;
    if (fault == FROZEN_BIT_1_IGNORED) icy[1] = 1'b0;
    if (fault == FROZEN_BIT_11_IGNORED) icy[11] = 1'b0;
    if (fault == FROZEN_BIT_48_IGNORED) icy[48] = 1'b0;

    uu = to_u(r);
    gotit = (uu & icy) == '0;

    for (int i = bug(ONE_STARTS_LATE); i < 64 - bug(ONE_ENDS_EARLY); i++) begin
      if (!gotit) begin
        uu = to_u(r ^ (64'd1 << i));
        gotit = (uu & icy) == '0;
      end
    end

    for (int i = bug(TWO_OUTER_STARTS_LATE); i < 63 - bug(TWO_OUTER_ENDS_EARLY); i++) begin
      for (int j = i + 1 + bug(TWO_INNER_STARTS_LATE); j < 64 - bug(TWO_INNER_ENDS_EARLY); j++) begin
        if (!gotit) begin
          uu = to_u(r ^ (64'd1 << i) ^ (64'd1 << j));
          gotit = (uu & icy) == '0;
        end
      end
    end

    for (int i = bug(THREE_OUTER_STARTS_LATE); i < 62 - bug(THREE_OUTER_ENDS_EARLY); i++) begin
      for (int j = i + 1 + bug(THREE_MIDDLE_STARTS_LATE); j < 63 - bug(THREE_MIDDLE_ENDS_EARLY); j++) begin
        for (int k = j + 1 + bug(THREE_INNER_STARTS_LATE); k < 64 - bug(THREE_INNER_ENDS_EARLY); k++) begin
          if (!gotit) begin
            uu = to_u(r ^ (64'd1 << i) ^ (64'd1 << j) ^ (64'd1 << k));
            gotit = (uu & icy) == '0;
          end
        end
      end
    end

    stuff = gather(uu);
    return {gotit && crc_ok(stuff), stuff[39:16]};
  endfunction

  logic go1, go2;
  logic [24:0] ans1, ans2;

`ifdef FAST
  always_ff @(posedge clk) if (start) ans1 <= hunt(rx);
`else
  logic [24:0] ans0;
  always_comb ans0 = hunt(rx);
  always_ff @(posedge clk) if (start) ans1 <= ans0;
`endif

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) {done, go2, go1, valid, data_out, ans2} <= '0;
    else begin
      {done, go2, go1} <= {go2, go1, start};
      ans2 <= ans1;
      if (go2) {valid, data_out} <= ans2;
    end
  end

endmodule
