// A state machine with latency 12, the most that is legal. It ignores start while it is busy, reads
// rx again at the end, and leaves data_out set when it rejects a word.
module polar64_crc16_decoder #(
    parameter logic [3:0] LATENCY = `ifdef TOO_SLOW 13 `else 12 `endif
) (
    input logic clk, rst_n, start,
    input logic [63:0] rx,
    output logic done,
    output logic [23:0] data_out,
    output logic valid
);
  `include "../majority.svh"

  logic [3:0] step;
  logic [63:0] flips;
  logic [39:0] info;
  logic [15:0] crc;
  logic frozen_zero;

  crc_unit crc_of_data (.message(info[39:16]), .remainder(crc));

  function automatic logic [40:0] unpack(input logic [63:0] u);
    logic [39:0] bits = '0;
    for (int i = 2; i < 64; i++) if ($countones(i) <= 3) bits = {bits[38:0], u[i]};
    return {u[1:0] == '0, bits};
  endfunction

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      step <= '0;
      done <= 1'b0;
    end else begin
      done <= step == LATENCY;
      if (step == LATENCY) step <= '0;
      else if (step != '0 || start) step <= step + 1'b1;
    end
  end

  always_ff @(posedge clk) begin
    case (step)
      0: flips <= rx;
      1, 2, 3, 4: flips <= peel(flips, 4 - int'(step));
      10: {frozen_zero, info} <= unpack(partial_butterfly(rx ^ flips, '1));
      11: {valid, data_out} <= {$countones(flips) <= 3 && frozen_zero && crc == info[15:0], info[39:16]};
      default: ;
    endcase
  end

endmodule
