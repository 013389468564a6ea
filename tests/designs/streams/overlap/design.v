// RS(20,16) over GF(64), polynomial 0x43, roots alpha^(5*(3+j)).

// Takes 20 beats, and overwrites the last four.
module overlap_encoder (
  input aclk, aresetn,
  input s_tvalid, output s_tready, input [5:0] s_tdata,
  output reg m_tvalid, input m_tready, output reg [5:0] m_tdata, output reg m_tlast
);
  function automatic [5:0] mul(input [5:0] fa, input [5:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 5; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[5] ? 6'h3 : 6'h0) ^ (fb[fi] ? fa : 6'h0);
    end
  endfunction
  function automatic [23:0] scale(input [23:0] fp, input [5:0] fc);
    integer fi;
    for (fi = 0; fi < 4; fi = fi + 1)
      scale[6*fi +: 6] = mul(fp[6*fi +: 6], fc);
  endfunction
  localparam [23:0] GENERATOR = {6'd5, 6'd62, 6'd62, 6'd14};
  reg [23:0] parity = 0;
  reg [4:0] beat;
  assign s_tready = aresetn && (!m_tvalid || m_tready);
  always @(posedge aclk)
    if (!aresetn) begin
      m_tvalid <= 0;
      beat <= 0;
`ifndef RESET_MISSES_PARITY
      parity <= 0;
`endif
    end else if (s_tready) begin
      m_tvalid <= s_tvalid;
      if (s_tvalid) begin
        m_tdata <= beat < 16 ? s_tdata : parity[23:18];
        m_tlast <= beat == 19;
        parity <= (parity << 6) ^ (beat < 16 ? scale(GENERATOR, s_tdata ^ parity[23:18]) : 24'd0);
        beat <= beat == 19 ? 0 : beat + 1;
      end
    end
endmodule

// No stage takes longer than a frame, so only the input ever waits: for one of the four slots of the RAMs.
module overlap_decoder (
  input aclk, aresetn,
  input s_tvalid, output s_tready, input [5:0] s_tdata, input s_tlast,
  output reg m_tvalid, input m_tready, output reg [5:0] m_tdata, output reg m_tlast,
  output reg [3:0] m_tuser  // {count, seen, fail}, on every beat
);
  function automatic [5:0] mul(input [5:0] fa, input [5:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 5; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[5] ? 6'h3 : 6'h0) ^ (fb[fi] ? fa : 6'h0);
    end
  endfunction
  function automatic [5:0] inv(input [5:0] fa);
    integer fi;
    begin
      inv = 1;
      for (fi = 1; fi < 6; fi = fi + 1)
        inv = mul(mul(inv, inv), fa);
      inv = mul(inv, inv);
    end
  endfunction
  function automatic [5:0] alpha(input integer fe);
    integer fi;
    begin
      alpha = 1;
      for (fi = 0; fi < fe % 63; fi = fi + 1)
        alpha = mul(alpha, 2);
    end
  endfunction
  function automatic [23:0] scale(input [23:0] fp, input [5:0] fc);
    integer fi;
    for (fi = 0; fi < 4; fi = fi + 1)
      scale[6*fi +: 6] = mul(fp[6*fi +: 6], fc);
  endfunction
  localparam [23:0] ROOTS = {alpha(30), alpha(25), alpha(20), alpha(15)};
  // The search runs z from beta^-19 to 1, with beta = alpha^5. riBM's evaluator needs z^(first + 2t - 1) beside it.
  localparam [5:0] Z_FIRST = alpha(5 * 44), Z_STEP = alpha(5), Z6_FIRST = alpha(30 * 44), Z6_STEP = alpha(30);
  reg [5:0] delay_ram [0:127];
  reg [5:0] error_ram [0:127];
  reg [3:0] status [0:3];
  reg [2:0] received, searched, sent;

  // Syndromes
  reg [23:0] syndromes;
  reg [4:0] in_beat;
  reg syndromes_done;
  wire [2:0] in_flight = received - sent;
`ifdef OVERRUN
  assign s_tready = aresetn && in_flight != 5;
`else
  assign s_tready = aresetn && in_flight != 4;
`endif
  wire take = s_tvalid && s_tready;
  integer i;
  always @(posedge aclk) begin
    syndromes_done <= take && s_tlast;
    if (take) begin
      delay_ram[{received[1:0], in_beat}] <= s_tdata;
      for (i = 0; i < 4; i = i + 1)
        syndromes[6*i +: 6] <= s_tdata ^ (in_beat == 0 ? 6'd0 : mul(syndromes[6*i +: 6], ROOTS[6*i +: 6]));
      in_beat <= s_tlast ? 0 : in_beat + 1;
      if (s_tlast) received <= received + 1;
    end
`ifdef IDLE_BEFORE_LAST
    else if (in_beat == 19) syndromes[5:0] <= mul(syndromes[5:0], ROOTS[5:0]);
`endif
    if (!aresetn) {in_beat, received} <= 0;
  end

  // Key equation
  reg [23:0] delta, theta, lambda, b;
  reg [5:0] gamma;
  reg [2:0] round, length;
  reg solved;
  always @(posedge aclk) begin
    solved <= round == 3;
    if (syndromes_done) begin
      {delta, theta} <= {2{syndromes}};
      {lambda, b, gamma} <= {24'd1, 24'd1, 6'd1};
      {round, length} <= 0;
    end else if (round < 4) begin
      lambda <= scale(lambda, gamma) ^ scale(b << 6, delta[5:0]);
      delta <= scale(delta >> 6, gamma) ^ scale(theta, delta[5:0]);
      round <= round + 1;
      if (delta[5:0] != 0 && {length, 1'b0} <= {1'b0, round}) begin
        {b, theta, gamma} <= {lambda, delta >> 6, delta[5:0]};
        length <= round + 1 - length;
      end else
`ifdef ZERO_DISCREPANCY
        if (delta[5:0] != 0)
`endif
        b <= b << 6;
    end
    if (!aresetn) {round, solved} <= {3'd4, 1'b0};
  end

  // Chien and Forney
  reg [5:0] l0, l1, l2, w0, w1, z, z6;
  reg [4:0] position;
  reg [2:0] wanted;
  reg [1:0] roots;
  wire root = mul(mul(l2, z) ^ l1, z) == l0;
  wire [1:0] found = roots + {1'b0, root};
  wire fail = {1'b0, found} != wanted;
  always @(posedge aclk) begin
    if (position < 20) begin
      if (root) error_ram[{searched[1:0], position}] <= mul(mul(mul(w1, z) ^ w0, z6), inv(l1));
      else error_ram[{searched[1:0], position}] <= 0;
      z <= mul(z, Z_STEP);
      z6 <= mul(z6, Z6_STEP);
      roots <= found;
      position <= position + 1;
      if (position == 19) begin
        status[searched[1:0]] <= {fail ? 2'd0 : found, wanted != 0, fail};
        searched <= searched + 1;
      end
    end
    if (solved) begin
      {l2, l1, l0, w1, w0} <= {lambda[17:0], delta[11:0]};
      {z, z6, wanted} <= {Z_FIRST, Z6_FIRST, length};
      {position, roots} <= 0;
    end
    if (!aresetn) {position, searched} <= {5'd20, 3'd0};
  end

  // Output
  reg [4:0] out_beat;
  wire [6:0] address = {sent[1:0], out_beat};
`ifdef NEWEST_STATUS
  wire [1:0] slot = searched[1:0] - 2'd1;
`else
  wire [1:0] slot = sent[1:0];
`endif
  always @(posedge aclk)
    if (!aresetn) {m_tvalid, out_beat, sent} <= 0;
    else if (!m_tvalid || m_tready) begin
      m_tvalid <= sent != searched;
      if (sent != searched) begin
        m_tdata <= delay_ram[address] ^ error_ram[address];
        m_tuser <= status[slot];
        m_tlast <= out_beat == 19;
        out_beat <= out_beat == 19 ? 0 : out_beat + 1;
        if (out_beat == 19) sent <= sent + 1;
      end
    end
endmodule
