// An extended Reed-Solomon (10,8) code over GF(256): P sums the bytes, Q weighs byte i by a^i.
package rs_pkg;
  function automatic logic [7:0] xtime(logic [7:0] b);
    return (b << 1) ^ (8'h1D & {8{b[7]}});
  endfunction

  function automatic logic [15:0] q_and_p(logic [63:0] bytes);
    logic [7:0] p = '0, q = '0;
    for (int i = 7; i >= 0; i--) begin
      p ^= bytes[8*i+:8];
      q = xtime(q) ^ bytes[8*i+:8];
    end
    return {q, p};
  endfunction
endpackage
