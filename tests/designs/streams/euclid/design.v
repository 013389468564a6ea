// RS(30,24) over GF(32), polynomial 0x25, roots alpha^1 to alpha^6.

// Needs six idle clocks after in_last, in which it sends the parity.
module euclid_encoder (
  input clk, rst, in_valid, in_first, in_last,
  input [4:0] in_data,
  output reg out_valid, out_first, out_last,
  output reg [4:0] out_data
);
  function automatic [4:0] mul(input [4:0] fa, input [4:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 4; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[4] ? 5'h5 : 5'h0) ^ (fb[fi] ? fa : 5'h0);
    end
  endfunction
  function automatic [29:0] scale(input [29:0] fp, input [4:0] fc);
    integer fi;
    for (fi = 0; fi < 6; fi = fi + 1)
      scale[5*fi +: 5] = mul(fp[5*fi +: 5], fc);
  endfunction
  localparam [29:0] GENERATOR = {5'd17, 5'd26, 5'd30, 5'd27, 5'd30, 5'd24};
  reg [29:0] parity;
  reg [2:0] left;
  wire [29:0] so_far = in_first ? 30'd0 : parity;
`ifdef RARE_SYMBOL
  reg [4:0] seen;
  always @(posedge clk) if (in_valid) seen <= in_first ? 5'd1 : seen + 5'd1;
  wire [4:0] feedback = so_far[29:25] ^ (!in_first && seen == 17 && in_data == 22 ? 5'd23 : in_data);
`else
  wire [4:0] feedback = so_far[29:25] ^ in_data;
`endif
  always @(posedge clk) begin
    out_valid <= 0;
    out_first <= 0;
    out_last <= 0;
    if (rst) begin
      left <= 0;
    end else if (left != 0) begin
      out_valid <= 1;
      out_last <= left == 1;
      out_data <= parity[29:25];
      parity <= parity << 5;
      left <= left - 1;
    end else if (in_valid) begin
      out_valid <= 1;
      out_first <= in_first;
      out_data <= in_data;
      parity <= (so_far << 5) ^ scale(GENERATOR, feedback);
      if (in_last)
        left <= 6;
    end
  end
endmodule

// Holds one frame, and ignores its input from in_last until out_last.
module euclid_decoder (
  input clk, rst, in_valid, in_first, in_last,
  input [4:0] in_data,
  output reg out_valid, out_first, out_last, out_fail,
  output reg [4:0] out_data,
  output reg [1:0] out_count
);
  function automatic [4:0] mul(input [4:0] fa, input [4:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 4; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[4] ? 5'h5 : 5'h0) ^ (fb[fi] ? fa : 5'h0);
    end
  endfunction
  function automatic [4:0] inv(input [4:0] fa);
    integer fi;
    begin
      inv = 1;
      for (fi = 1; fi < 5; fi = fi + 1)
        inv = mul(mul(inv, inv), fa);
      inv = mul(inv, inv);
    end
  endfunction
  function automatic [34:0] scale(input [34:0] fp, input [4:0] fc);
    integer fi;
    for (fi = 0; fi < 7; fi = fi + 1)
      scale[5*fi +: 5] = mul(fp[5*fi +: 5], fc);
  endfunction
  function automatic [4:0] value(input [19:0] fp, input [4:0] fx);
    integer fi;
    begin
      value = 0;
      for (fi = 3; fi >= 0; fi = fi - 1)
        value = mul(value, fx) ^ fp[5*fi +: 5];
    end
  endfunction
  localparam [2:0] RECEIVE = 0, LOAD = 1, DIVIDE = 2, SEARCH = 3, SEND = 4;
  localparam [29:0] ROOTS = {5'd10, 5'd5, 5'd16, 5'd8, 5'd4, 5'd2};
  reg [2:0] state;
  reg [149:0] word, errors;
  reg [29:0] syndromes;
  // Remainders ra and rb have at most degrees da and db. Each is its multiplier u times the syndromes, mod x^6.
  reg [34:0] ra, rb, ua, ub;
  reg [2:0] da, db;
  reg [4:0] x, position;
  reg [1:0] roots;
  wire [4:0] lead_a = ra[5*da +: 5];
  wire [4:0] lead_b = rb[5*db +: 5];
  wire [2:0] excess = da - db;
  wire [1:0] degree = ub[19:15] != 0 ? 3 : ub[14:10] != 0 ? 2 : ub[9:5] != 0 ? 1 : 0;
  wire fail = roots != degree || (rb >> 5 * degree) != 0;
  integer i;
  always @(posedge clk) begin
    out_valid <= 0;
    out_first <= 0;
    out_last <= 0;
    out_fail <= 0;
    out_count <= 0;
    case (state)
      RECEIVE: if (in_valid) begin
        word <= {word[144:0], in_data};
        for (i = 0; i < 6; i = i + 1)
          syndromes[5*i +: 5] <= in_data ^ (in_first ? 5'd0 : mul(syndromes[5*i +: 5], ROOTS[5*i +: 5]));
        if (in_last)
          state <= LOAD;
      end
      LOAD: begin
        ra <= {5'd1, 30'd0};
        rb <= {5'd0, syndromes};
        ua <= 0;
        ub <= 1;
        da <= 6;
        db <= 5;
        x <= 4;  // alpha^-29, for the first symbol
        position <= 0;
        roots <= 0;
`ifdef AFTER_FAILURE
        if (fail)
          roots <= roots;
`endif
        state <= DIVIDE;
      end
      DIVIDE: if (db < 3) begin
`ifdef SHORTENED_ROOT
        if (value(ub[19:0], 2) == 0)
          roots <= 1;
`endif
        state <= SEARCH;
      end else if (lead_b == 0) begin
        db <= db - 1;
      end else if (da < db) begin
        ra <= rb;
        rb <= ra;
        ua <= ub;
        ub <= ua;
        da <= db;
        db <= da;
      end else begin
        ra <= scale(ra, lead_b) ^ scale(rb << 5 * excess, lead_a);
        ua <= scale(ua, lead_b) ^ scale(ub << 5 * excess, lead_a);
`ifdef ZERO_QUOTIENT
        if (lead_a == 0)
          ua <= ua;
`endif
        da <= da - 1;
      end
      SEARCH: begin
        errors <= errors << 5;
        if (value(ub[19:0], x) == 0) begin
          errors[4:0] <= mul(value(rb[19:0], x), inv(ub[9:5] ^ mul(ub[19:15], mul(x, x))));
          roots <= roots + 1;
        end
        x <= mul(x, 2);
        position <= position + 1;
        if (position == 29) begin
`ifdef LAST_POSITION
          errors[4:0] <= 0;
`endif
          position <= 0;
          state <= SEND;
        end
      end
      default: begin
        out_valid <= 1;
        out_first <= position == 0;
        out_data <= word[149:145] ^ (fail ? 5'd0 : errors[149:145]);
        word <= word << 5;
        errors <= errors << 5;
        position <= position + 1;
        if (position == 29) begin
          out_last <= 1;
          out_fail <= fail;
          out_count <= fail ? 2'd0 : roots;
`ifdef COUNT_AT_T
          if (!fail && roots == 3)
            out_count <= 2;
`endif
          state <= RECEIVE;
        end
      end
    endcase
    if (rst) begin
      state <= RECEIVE;
      out_valid <= 0;
      out_first <= 0;
      out_last <= 0;
`ifdef AFTER_FAILURE
      roots <= 0;
      rb <= 0;
      ub <= 1;
`endif
    end
  end
endmodule
