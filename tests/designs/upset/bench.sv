// Plain simulation of the designs in known/, one upset at a time. For each flip-flop it prints the
// worst outcome in each cycle. flips.svh has the other parameters, and the task flip.
module bench;
  `include "flips.svh"

  localparam int MASKED = 0, DETECTED = 1, LOST = 2, SPURIOUS = 3, WRONG = 4;
  localparam int RUNS = 4;

  logic clk = 0, rst_n = 1, in_valid;
  logic [7:0] word, flips;
  logic [6:0] plain, hit;  // {out_valid, uncorrectable, corrected, data} as the receiver has them
  int seed = 21;

  if (ENCODES) begin : side
    logic [7:0] plain_code, hit_code;
    nib_enc golden (clk, rst_n, in_valid, word[3:0], plain[6], plain_code);
    nib_enc dut (clk, rst_n, in_valid, word[3:0], hit[6], hit_code);
    nib_solver plain_end (plain_code ^ flips, plain[5:0]);
    nib_solver hit_end (hit_code ^ flips, hit[5:0]);
  end else begin : side
    nib_dec #(GUARD) golden (clk, rst_n, in_valid, word, plain[6], plain[3:0], plain[4], plain[5]);
    nib_dec #(GUARD) dut (clk, rst_n, in_valid, word, hit[6], hit[3:0], hit[4], hit[5]);
  end

  function automatic int outcome_now(input logic is_due, input logic [3:0] sent);
    logic accepted = hit[6] && !hit[5];
    if (!is_due) return !hit[6] || plain[6] ? MASKED : (accepted ? SPURIOUS : DETECTED);
    if (accepted && hit[3:0] != sent) return WRONG;
    if (!accepted && !plain[5]) return LOST;
    return hit != plain ? DETECTED : MASKED;
  endfunction

  task automatic run(input int flop, input int at, inout int worst);
    logic [3:0] sent, payload;
    int outcome;
    for (int cycle = FIRST - 1; cycle <= LAST + 1; cycle++) begin
      payload = 4'($random(seed));
      if (cycle == 0) sent = payload;
      in_valid = cycle == 0 || 1'($random(seed));
      word = {payload ^ {4{^payload}}, payload} ^ (cycle == 0 && !ENCODES ? flips : 8'b0);
      if (cycle == at) flip(flop);
      #1 outcome = cycle < FIRST ? MASKED : outcome_now(cycle == 1, sent);
      if (outcome > worst) worst = outcome;
      clk = 1;
      #1 clk = 0;
    end
  endtask

  initial begin
    int worst, weight;
    for (int flop = 0; flop < FLOPS; flop++) begin
      for (int at = FIRST; at <= LAST; at++) begin
        worst = MASKED;
        for (int pattern = 0; pattern < 256; pattern++) begin
          flips  = 8'(pattern);
          weight = $countones(flips);
          if (weight <= MOST_FLIPS) repeat (RUNS * (weight == 0 ? 8 : 1)) run(flop, at, worst);
        end
        $write("%0d", worst);
      end
      $display;
    end
    $finish(0);
  end
endmodule
