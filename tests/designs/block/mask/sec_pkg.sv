// A (25,20) Hamming code with the check bits gathered on top.
package sec_pkg;
  function automatic bit is_power_of_two(int value);
`ifdef BAD_POWER_OF_TWO
    return value == 1 || value == 2 || value == 4 || value == 8;
`else
    return (value & (value - 1)) == 0;
`endif
  endfunction

  function automatic logic [19:0][4:0] list_columns();
    int next = 0;
    list_columns = '0;
    for (int value = 1; next < 20; value++)
      if (!is_power_of_two(value)) begin
        list_columns[next] = 5'(value);
        next++;
      end
  endfunction
  localparam logic [19:0][4:0] H = list_columns();

  function automatic logic [4:0] parities(logic [19:0] bits);
    parities = '0;
    for (int i = 0; i < 20; i++) parities ^= H[i] & {5{bits[i]}};
  endfunction
endpackage
