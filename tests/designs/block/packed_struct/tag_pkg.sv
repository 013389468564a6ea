// A (13,8) code, padded to fill a 16-bit memory word.
package tag_pkg;
  typedef struct packed {
    logic [2:0] pad;
    logic [4:0] ecc;
    logic [7:0] tag;
  } line_t;

  // Five rotations of 00111, then three of 01011.
  function automatic logic [4:0] column(int i);
    logic [4:0] seed = i < 5 ? 5'b00111 : 5'b01011;
    return (seed << (i % 5)) | (seed >> (5 - i % 5));
  endfunction

  function automatic logic [4:0] ecc_of(logic [7:0] tag);
    ecc_of = '0;
    for (int i = 0; i < 8; i++) ecc_of ^= column(i) & {5{tag[i]}};
  endfunction
endpackage
