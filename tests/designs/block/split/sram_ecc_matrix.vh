// A (39,32) code: the columns are the first 32 values of weight 3.
function [6:0] column;
  input integer index;
  integer a, b, c, seen;
  begin
    column = 7'd0;
    seen = 0;
    for (a = 2; a < 7; a = a + 1)
      for (b = 1; b < a; b = b + 1)
        for (c = 0; c < b; c = c + 1) begin
          if (seen == index) column = (7'd1 << a) | (7'd1 << b) | (7'd1 << c);
          seen = seen + 1;
        end
  end
endfunction

function [31:0] row;
  input [2:0] check;
  integer position;
  reg [6:0] bits;
  for (position = 0; position < 32; position = position + 1) begin
    bits = column(position);
    row[position] = bits[check];
  end
endfunction
