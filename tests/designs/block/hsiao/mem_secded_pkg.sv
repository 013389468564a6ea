// A (72,64) Hsiao code. The check bits sit above the data.
package mem_secded_pkg;
  typedef logic [7:0][63:0] masks_t;

  function automatic int ones(logic [7:0] bits);
    ones = 0;
    for (int i = 0; i < 8; i++) ones += int'(bits[i]);
  endfunction

  // The columns are all 56 bytes of weight 3, then the first 8 of weight 5.
  function automatic masks_t make_masks();
    masks_t masks = '0;
    int used = 0;
    for (int weight = 3; weight <= 5; weight += 2) begin
      for (int column = 0; column < 256; column++) begin
        if (ones(column[7:0]) == weight && used < 64) begin
          for (int row = 0; row < 8; row++) masks[row][used] = column[row];
          used++;
        end
      end
    end
`ifdef SHARED_BAD_MASK
    // Bit 1 now has the column of bit 2.
    masks[1][1] = 1'b0;
    masks[2][1] = 1'b1;
`endif
    return masks;
  endfunction

  localparam masks_t Masks = make_masks();
endpackage
