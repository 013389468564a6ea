// Direction "down", with the heaviest rows in ascending order: the most common choice of code.
package search_pkg;

  localparam int INFO_POS[0:39] = '{
      13, 14, 15, 19, 21, 22, 23, 25, 26, 27, 28, 29, 30, 31, 35, 37, 38, 39, 41, 42,
      43, 44, 45, 46, 47, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63
  };

  function automatic logic [15:0] crc_of(input logic [23:0] data);
    logic [15:0] crc = '0;
    for (int i = 23; i >= 0; i--) crc = {crc[14:0], 1'b0} ^ (crc[15] != data[i] ? 16'h1021 : '0);
    return crc;
  endfunction

  function automatic logic [63:0] place(input logic [39:0] info);
    logic [63:0] u = '0;
    for (int k = 0; k < 40; k++) u[INFO_POS[k]] = info[39-k];
    return u;
  endfunction

  function automatic logic [63:0] transform(input logic [63:0] u);
    logic [63:0] v = u;
    for (int s = 0; s < 6; s++) begin
      for (int i = 0; i < 64; i++) if (!i[s]) v[i] ^= v[i+(1<<s)];
    end
    return v;
  endfunction

endpackage
