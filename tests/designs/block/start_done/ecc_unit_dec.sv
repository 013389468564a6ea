// A repair takes a cycle longer than a clean word. start is ignored until done.
// status counts the errors: 0, 1 (repaired) or 2 (not repaired).
module ecc_unit_dec (
    input  logic        clock,
    input  logic        reset,
    input  logic        start,
    input  logic [21:0] coded,
    output logic [15:0] payload,
    output logic [ 1:0] status,
    output logic        done
);
  import ecc_unit_pkg::*;

  enum logic [1:0] {IDLE, SUM, JUDGE, REPAIR} state;
  logic [5:0] sum;

  always_ff @(posedge clock) begin
    done <= 1'b0;
    if (reset) begin
      state   <= IDLE;
      status  <= 2'd0;
      payload <= '0;
    end else begin
      case (state)
        IDLE:
        if (start) begin
          {payload, sum} <= coded;
          state <= SUM;
        end
        SUM: begin
          sum   <= sum ^ checks(payload);
          state <= JUDGE;
        end
        JUDGE:
        if (^sum) begin
          state <= REPAIR;
        end else begin
          status <= sum == 0 ? 2'd0 : 2'd2;
          done   <= 1'b1;
          state  <= IDLE;
        end
        REPAIR: begin
          for (int i = 0; i < 16; i++) payload[i] <= payload[i] ^ (sum == COLUMNS[6*i+:6]);
          status <= 2'd1;
          done   <= 1'b1;
          state  <= IDLE;
        end
      endcase
    end
  end
endmodule
