// Direction "down", written a bit at a time.
package my_stuff;

  // The 40 heaviest rows. From bit 0 up, they carry the data and then the CRC, top bit first.
  localparam logic [63:0] GOOD = 64'hFFFE_FEE8_FEE8_E000;

  function automatic logic [15:0] do_crc(input logic [23:0] msg);
    logic [15:0] r;
    r = '0;
    for (int n = 23; n >= 0; n--) r = {r[14:0], 1'b0} ^ (r[15] != msg[n] ? 16'h1021 : '0);
    return r;
  endfunction

  function automatic logic [63:0] scatter(input logic [39:0] stuff);
    logic [63:0] uu;
    logic [39:0] left;
    uu = '0;
    left = stuff;
    for (int n = 0; n < 64; n++) if (GOOD[n]) {uu[n], left} = {left, 1'b0};
    return uu;
  endfunction

  function automatic logic [39:0] gather(input logic [63:0] uu);
    logic [39:0] stuff;
    stuff = '0;
    for (int n = 0; n < 64; n++) if (GOOD[n]) stuff = {stuff[38:0], uu[n]};
    return stuff;
  endfunction

  function automatic logic [63:0][63:0] make_g();
    logic [63:0][63:0] g;
    for (int n = 0; n < 64; n++) for (int m = 0; m < 64; m++) g[n][m] = (m & n) == n;
    return g;
  endfunction

  localparam logic [63:0][63:0] G = make_g();

  function automatic logic [63:0] xform(input logic [63:0] w);
    logic [63:0] t;
    t = '0;
    for (int n = 0; n < 64; n++) t[n] = ^(w & G[n]);
    return t;
  endfunction

endpackage
