// BCH (15,7) by search, with its check bits inverted.
module pager_bch_decode (input logic [14:0] rx, output logic [6:0] msg);
  function automatic logic [7:0] remainder(logic [14:0] word);
    for (int i = 14; i >= 8; i--) if (word[i]) word ^= 15'h1D1 << (i - 8);
    return word[7:0];
  endfunction

  wire [7:0] s = remainder(rx ^ 15'hFF);
  always_comb begin
    msg = rx[14:8];
    for (int a = 0; a < 15; a++)
      for (int b = 0; b <= a; b++)
        if (s == remainder(15'd1 << a | 15'd1 << b)) msg = rx[14:8] ^ 7'((15'd1 << a | 15'd1 << b) >> 8);
  end
endmodule
