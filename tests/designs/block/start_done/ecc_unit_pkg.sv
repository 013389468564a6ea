// A (22,16) code whose columns all have weight 3.
package ecc_unit_pkg;
  function automatic logic [95:0] columns();
    int used = 0;
    columns = '0;
    for (int a = 2; a < 6; a++)
      for (int b = 1; b < a; b++)
        for (int c = 0; c < b; c++)
          if (used < 16) begin
            columns[6*used+:6] = 6'((1 << a) | (1 << b) | (1 << c));
            used++;
          end
  endfunction
  localparam logic [95:0] COLUMNS = columns();

  function automatic logic [5:0] checks(logic [15:0] data);
    checks = '0;
    for (int i = 0; i < 16; i++) checks ^= COLUMNS[6*i+:6] & {6{data[i]}};
  endfunction
endpackage
