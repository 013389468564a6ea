// Direction "down", with the positions in no order. Both modules include this file, unguarded.
package shuffled_pkg;

  localparam int POSITIONS[40] = '{
      45, 46, 15, 41, 61, 42, 57, 54, 43, 25, 31, 58, 60, 51, 13, 47, 19, 23, 30, 21,
      7, 49, 39, 53, 38, 29, 22, 50, 59, 27, 55, 26, 14, 35, 52, 11, 56, 44, 37, 62
  };

  `include "../majority.svh"

  // "Down" is "up" seen in a mirror.
  function automatic logic [63:0] mirror(input logic [63:0] word);
    return {<<{word}};
  endfunction

  function automatic logic [63:0] codeword_of(input logic [23:0] data);
    logic [15:0] crc = '0;
    logic [39:0] info;
    logic [63:0] u = '0;
    for (int i = 2; i >= 0; i--) begin
      logic [7:0] x = crc[15:8] ^ data[8*i+:8];
      x ^= x >> 4;
      crc = {crc[7:0], x} ^ {x[3:0], 12'd0} ^ {3'd0, x, 5'd0};
    end
    info = {data, crc};
    foreach (POSITIONS[k]) u[63-POSITIONS[k]] = info[39-k];
    return mirror(partial_butterfly(u, '1));
  endfunction

endpackage
