// RS(14,8) over GF(16), polynomial 0x19, roots alpha^0 to alpha^5. Two symbols a beat, the earlier in the low lane.

// Takes four beats, and then needs three idle clocks.
module lanes_encoder (
  input clk, rst_n, i_valid, i_last,
  input [7:0] i_data,
  output reg o_valid, o_last,
  output reg [7:0] o_data
);
  function automatic [3:0] mul(input [3:0] fa, input [3:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 3; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[3] ? 4'h9 : 4'h0) ^ (fb[fi] ? fa : 4'h0);
    end
  endfunction
  function automatic [23:0] scale(input [23:0] fp, input [3:0] fc);
    integer fi;
    for (fi = 0; fi < 6; fi = fi + 1)
      scale[4*fi +: 4] = mul(fp[4*fi +: 4], fc);
  endfunction
  function automatic [23:0] divide(input [23:0] fp, input [3:0] fd);
    divide = (fp << 4) ^ scale({4'd13, 4'd6, 4'd12, 4'd8, 4'd15, 4'd1}, fp[23:20] ^ fd);
  endfunction
  reg [23:0] parity;
  reg [1:0] left;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) {o_valid, o_last, o_data, parity, left} <= 0;
    else begin
      o_valid <= i_valid || left != 0;
      o_last <= left == 1;
      if (left != 0) begin
        o_data <= {parity[19:16], parity[23:20]};
        parity <= parity << 8;
        left <= left - 1;
      end else if (i_valid) begin
        o_data <= i_data;
        parity <= divide(divide(parity, i_data[3:0]), i_data[7:4]);
        if (i_last) left <= 3;
      end
    end
endmodule

// Holds one frame, and ignores its input from i_last until o_last. The count is of symbols changed, parity included.
module lanes_decoder (
  input clk, rst_n, i_valid, i_last,
  input [7:0] i_data,
  input [1:0] i_erase,
  output reg o_valid, o_last, o_fail,
  output reg [7:0] o_data,
  output reg [2:0] o_count
);
  function automatic [3:0] mul(input [3:0] fa, input [3:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 3; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[3] ? 4'h9 : 4'h0) ^ (fb[fi] ? fa : 4'h0);
    end
  endfunction
  function automatic [3:0] inv(input [3:0] fa);
    integer fi;
    begin
      inv = 1;
      for (fi = 1; fi < 4; fi = fi + 1)
        inv = mul(mul(inv, inv), fa);
      inv = mul(inv, inv);
    end
  endfunction
  function automatic [3:0] alpha(input integer fe);
    integer fi;
    begin
      alpha = 1;
      for (fi = 0; fi < fe % 15; fi = fi + 1)
        alpha = mul(alpha, 2);
    end
  endfunction
  function automatic [27:0] scale(input [27:0] fp, input [3:0] fc);
    integer fi;
    for (fi = 0; fi < 7; fi = fi + 1)
      scale[4*fi +: 4] = mul(fp[4*fi +: 4], fc);
  endfunction
  function automatic [3:0] value(input [27:0] fp, input [3:0] fx);
    integer fi;
    begin
      value = 0;
      for (fi = 6; fi >= 0; fi = fi - 1)
        value = mul(value, fx) ^ fp[4*fi +: 4];
    end
  endfunction
  function automatic [27:0] with_root(input [27:0] fp, input fe, input [3:0] fx);
    with_root = fe ? fp ^ scale(fp << 4, fx) : fp;
  endfunction
  // The coefficient of x^fr in the product.
  function automatic [3:0] term(input [27:0] fp, input [23:0] fs, input [3:0] fr);
    integer fi;
    reg [23:0] rest;
    begin
      term = 0;
      rest = fs << 4 * (4'd5 - fr);
      for (fi = 0; fi < 6; fi = fi + 1)
        term = term ^ mul(fp[4*fi +: 4], rest[20-4*fi +: 4]);
    end
  endfunction
  localparam [2:0] RECEIVE = 0, LOAD = 1, SOLVE = 2, EVALUATE = 3, SEARCH = 4, SEND = 5;
  localparam [23:0] ROOTS = {alpha(5), alpha(4), alpha(3), alpha(2), alpha(1), alpha(0)};
  localparam [3:0] X_FIRST = alpha(13), BACK = alpha(14), Z_FIRST = alpha(2);
  reg [2:0] state, roots, changed;
  reg [55:0] word;
  reg [23:0] syndromes, omega;
  reg [27:0] lambda, b;
  reg [3:0] x, gamma, step, length;
  reg [3:0] erasures = 0;
  wire [3:0] d = term(lambda, syndromes, step);
  wire root = state == SEARCH && value(lambda, x) == 0;
  reg [3:0] error;
  always @* begin
    error = 0;
    if (root) error = mul(value({4'd0, omega}, x), inv(value(lambda & 28'h0f0f0f0, x)));
  end
`ifdef BOTH_LANES
  wire [1:0] erase = {i_erase[1] && !i_erase[0], i_erase[0]};
`else
  wire [1:0] erase = i_erase;
`endif
`ifdef SIX_ERASURES
  wire too_many = erasures >= 6 || {length, 1'b0} > 5'd6 + {1'b0, erasures};
`elsif NO_BOUND
  wire too_many = erasures > 6;
`else
  wire too_many = erasures > 6 || {length, 1'b0} > 5'd6 + {1'b0, erasures};
`endif
  wire fail = too_many || {1'b0, roots} != length;
  integer i;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      {o_valid, o_last, o_fail, o_data, o_count, syndromes, step} <= 0;
      {state, lambda, x} <= {RECEIVE, 28'd1, X_FIRST};
`ifndef RESET_MISSES_ERASURES
      erasures <= 0;
`endif
    end else begin
      {o_valid, o_last} <= 0;
      case (state)
        RECEIVE: if (i_valid) begin
          word <= {i_data, word[55:8]};
          for (i = 0; i < 6; i = i + 1)
            syndromes[4*i +: 4] <= mul(mul(syndromes[4*i +: 4], ROOTS[4*i +: 4]) ^ i_data[3:0], ROOTS[4*i +: 4]) ^ i_data[7:4];
          lambda <= with_root(with_root(lambda, erase[0], x), erase[1], mul(x, BACK));
          erasures <= erasures + {3'd0, erase[0]} + {3'd0, erase[1]};
          x <= mul(mul(x, BACK), BACK);
          if (i_last) state <= LOAD;
        end
        // Berlekamp-Massey starts from the locator of the erasures, and skips a round for each.
        LOAD: {state, b, gamma, step, length} <= {SOLVE, lambda, 4'd1, erasures, erasures};
        SOLVE: if (step >= 6) {state, step} <= {EVALUATE, 4'd0};
        else begin
          lambda <= scale(lambda, gamma) ^ scale(b << 4, d);
          if (d != 0 && (length << 1) <= step + erasures) {b, gamma, length} <= {lambda, d, step + 4'd1 + erasures - length};
          else b <= b << 4;
          step <= step + 1;
        end
        EVALUATE: begin
          omega <= {d, omega[23:4]};
          step <= step + 1;
          if (step == 5) {state, x, step, roots, changed} <= {SEARCH, Z_FIRST, 10'd0};
        end
        SEARCH: begin
          word <= {word[3:0] ^ error, word[55:4]};
`ifdef RIGHT_ERASURE
          if (error != 0) roots <= roots + 1;
`else
          if (root) roots <= roots + 1;
`endif
          if (error != 0) changed <= changed + 1;
          x <= mul(x, 2);
          step <= step + 1;
          if (step == 13) {state, step} <= {SEND, 4'd0};
        end
        default: begin
          {o_valid, o_last, o_data, o_fail, o_count} <= {1'b1, step == 3, word[7:0], fail, fail ? 3'd0 : changed};
          word <= word >> 8;
          step <= step + 1;
          if (step == 3) {state, lambda, x, syndromes, erasures} <= {RECEIVE, 28'd1, X_FIRST, 28'd0};
        end
      endcase
    end
endmodule
