// Takes the payload with start. done is high for one cycle, and the result holds after it.
module ecc_unit_enc (
    input  logic        clock,
    input  logic        reset,
    input  logic        start,
    input  logic [15:0] payload,
    output logic [21:0] coded,
    output logic        done
);
  logic        working;
  logic [15:0] held;

  always_ff @(posedge clock) begin
    done <= 1'b0;
    if (reset) begin
      working <= 1'b0;
      coded   <= '0;
    end else if (working) begin
      coded   <= {held, ecc_unit_pkg::checks(held)};
      done    <= 1'b1;
      working <= 1'b0;
    end else if (start) begin
      held    <= payload;
      working <= 1'b1;
    end
  end
endmodule
