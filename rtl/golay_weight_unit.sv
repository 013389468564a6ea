// golay_weight as a start/done core. Latency 0, a frame every clock.
module golay_weight_unit (
    input  logic        clk,
    input  logic        rst_n,
    input  logic        start,
    input  logic [11:0] word,
    output logic        done,
    output logic [ 3:0] weight
);
  logic [3:0] weight_d;

  golay_weight counter (.word, .weight(weight_d));

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {done, weight} <= '0;
    end else begin
      done <= start;
      if (start) weight <= weight_d;
    end
  end

endmodule
