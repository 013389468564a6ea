// The weight measurement unit: counts the ones in 12 bits. Combinational.
// It is a tree of full adders, each of which is two 4-input LUTs.
module golay_weight (
    input  logic [11:0] word,
    output logic [ 3:0] weight
);
  function automatic logic [1:0] full_add(input logic a, input logic b, input logic c);
    return {(a & b) | (c & (a ^ b)), a ^ b ^ c};
  endfunction

  logic [3:0] a, b, c, ones, twos;
  logic two, other_two, four_a, four_b, four_c;

  always_comb begin
    // Four adders side by side.
    {a, b, c} = word;
    ones = a ^ b ^ c;
    twos = (a & b) | (c & (a ^ b));
    // The four ones add up to {four_a, two, weight[0]}.
    weight[0] = ^ones;
    two = (ones[0] & ones[1]) ^ (ones[2] & ones[3]) ^ (^ones[1:0] & ^ones[3:2]);
    four_a = &ones;
    {four_b, other_two} = full_add(twos[0], twos[1], twos[2]);
    {four_c, weight[1]} = full_add(other_two, twos[3], two);
    weight[3:2] = full_add(four_a, four_b, four_c);
  end

endmodule
