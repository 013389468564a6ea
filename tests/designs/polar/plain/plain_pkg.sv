// A small sound design for the tests of the importer, which copy it, rename it and add to it.
package plain_pkg;

  function automatic logic [63:0] butterfly(input logic [63:0] u);
    logic [63:0] v = u;
    for (int step = 1; step < 64; step *= 2) begin
      for (int i = 0; i < 64; i++) if ((i & step) != 0) v[i] ^= v[i-step];
    end
    return v;
  endfunction

  function automatic logic carries_info(input int position);
    return position > 1 && $countones(position) <= 3;
  endfunction

  function automatic logic [63:0] u_of(input logic [23:0] data);
    logic [39:0] info = {data, 16'h0};
    logic [63:0] u = '0;
    for (int i = 23; i >= 0; i--) info[15:0] = info[15:0] << 1 ^ {16{info[15] ^ data[i]}} & 16'h1021;
    for (int i = 0; i < 64; i++) if (carries_info(i)) {u[i], info} = {info, 1'b0};
    return u;
  endfunction

endpackage
