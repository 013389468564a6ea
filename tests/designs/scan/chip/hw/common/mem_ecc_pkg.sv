package mem_ecc_pkg;
  // Hsiao: the first 64 bytes of weight 3, then of weight 5.
  function automatic logic [511:0] make_columns();
    int count = 0;
    make_columns = '0;
    for (int weight = 3; weight <= 5; weight += 2)
      for (int value = 0; value < 256; value++)
        if ($countones(value) == weight && count < 64) begin
          make_columns[8*count+:8] = value[7:0];
          count++;
        end
  endfunction

  localparam logic [511:0] Columns = make_columns();

  function automatic logic [7:0] checks_of(logic [63:0] data);
    checks_of = '0;
    for (int i = 0; i < 64; i++) checks_of ^= Columns[8*i+:8] & {8{data[i]}};
  endfunction
endpackage
