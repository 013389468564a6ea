// The Golay code. Every matrix is derived from its generator polynomial.
package golay_pkg;

  // x^11 + x^10 + x^6 + x^5 + x^4 + x^2 + 1
  localparam logic [11:0] GENERATOR = 12'hC75;

  // One step of division: (remainder * x + incoming) mod GENERATOR.
  function automatic logic [10:0] divide_step(input logic [10:0] remainder, input logic incoming);
    return {remainder[9:0], incoming} ^ (GENERATOR[10:0] & {11{remainder[10]}});
  endfunction

  // The CRC of the data: (data * x^11) mod GENERATOR.
  function automatic logic [10:0] check_bits(input logic [11:0] data);
    logic [10:0] remainder = '0;
    for (int i = 11; i >= 0; i--) remainder = divide_step(remainder ^ {data[i], 10'b0}, 1'b0);
    return remainder;
  endfunction

  // The lower half of the 24-bit codeword: the check bits, then even parity. This is data * P.
  function automatic logic [11:0] lower_half(input logic [11:0] data);
    logic [10:0] check = check_bits(data);
    return {check, ^{data, check}};
  endfunction

  // half * transpose(P). The 24-bit code is its own dual, so this undoes lower_half().
  function automatic logic [11:0] upper_half(input logic [11:0] half);
    logic [11:0] data;
    for (int i = 0; i < 12; i++) data[i] = ^(half & lower_half(12'b1 << i));
    return data;
  endfunction

endpackage
