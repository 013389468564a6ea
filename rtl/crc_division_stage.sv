// One step of long division over GF(2). The divisor's leading 1 is implied.
module crc_division_stage #(
    parameter int R = 3  // the divisor's degree
) (
    input  logic [  R:0] dividend,
    input  logic [R-1:0] divisor,
    output logic [R-1:0] remainder
);
  assign remainder = dividend[R-1:0] ^ (divisor & {R{dividend[R]}});
endmodule
