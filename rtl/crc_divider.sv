// The remainder of a (K+R)-bit word, by a chain of K identical stages. Combinational.
module crc_divider #(
    parameter int K = 4,
    parameter int R = 3
) (
    input  logic [K+R-1:0] dividend,
    input  logic [  R-1:0] divisor,
    output logic [  R-1:0] remainder
);
  if (K < 1 || R < 1) begin : bad_parameters
    $error("crc_divider: K and R must be at least 1");
  end

  // Each stage brings down one more bit of the dividend.
  for (genvar i = 0; i < K; i++) begin : step
    logic [R-1:0] carried, left;
    if (i == 0) begin : top
      assign carried = dividend[K+:R];
    end else begin : below
      assign carried = step[i-1].left;
    end
    crc_division_stage #(R) stage (.dividend({carried, dividend[K-1-i]}), .divisor, .remainder(left));
  end

  assign remainder = step[K-1].left;

endmodule
