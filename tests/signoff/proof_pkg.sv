// The code as its specification defines it, written apart from polar_common_pkg.
package proof_pkg;

  function automatic logic [63:0] stage(input logic [63:0] word, input int s);
    logic [63:0] v = word;
    for (int i = 0; i < 64; i++) if (i[s]) v[i] = word[i] ^ word[i^(1<<s)];
    return v;
  endfunction

  // The RTL takes the stages in the opposite order, so the two cancel stage by stage. Only
  // that lets a SAT solver see through 64-input parities.
  function automatic logic [63:0] butterfly(input logic [63:0] word);
    logic [63:0] v = word;
    for (int s = 0; s < 6; s++) v = stage(v, s);
    return v;
  endfunction

  // The transform of a flip at `position`: the indices that contain all of its ones.
  function automatic logic [63:0] row(input logic [5:0] position);
    logic [63:0] v;
    for (int i = 0; i < 64; i++) v[i] = (position & ~6'(i)) == '0;
    return v;
  endfunction

  function automatic logic is_info(input int i);
    return i >= 2 && $countones(i) <= 3;
  endfunction

  function automatic logic [63:0] u_of(input logic [23:0] data);
    logic [39:0] info = {data, 16'b0};
    logic [63:0] u = '0;
    for (int i = 39; i >= 16; i--) info ^= (40'h11021 << (i - 16)) & {40{info[i]}};
    info[39:16] = data;
    for (int i = 0; i < 64; i++) if (is_info(i)) {u[i], info} = {info, 1'b0};
    return u;
  endfunction

endpackage
