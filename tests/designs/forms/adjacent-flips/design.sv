// A (23,16) code that corrects one flip, or two in neighbouring bits. `bug` chooses a fault.
package cell_pkg;
  localparam logic [16*7-1:0] COLUMNS = 112'h478BE13767F258CF497A6F437ABD;

  function automatic logic [6:0] column(int i);
    return i < 16 ? COLUMNS[7*i+:7] : 7'd1 << (i - 16);
  endfunction

  function automatic logic [6:0] syndrome_of(logic [22:0] word);
    syndrome_of = '0;
    for (int i = 0; i < 23; i++) if (word[i]) syndrome_of ^= column(i);
  endfunction
endpackage

module cell_enc (
    input  logic [15:0] plain,
    output logic [22:0] stored
);
  assign stored = {cell_pkg::syndrome_of({7'd0, plain}), plain};
endmodule

module cell_dec (
    input  logic [22:0] stored,
    input  logic [ 1:0] bug,
    output logic [15:0] plain,
    output logic        corrected,
    output logic        incorrectable
);
  logic [ 6:0] s;
  logic [22:0] one, two;
  assign s = cell_pkg::syndrome_of(stored);
  always_comb begin
    one = '0;
    two = '0;
    for (int i = 0; i < 23; i++) if (s == cell_pkg::column(i)) one = 23'd1 << i;
    for (int i = 0; i < 22; i++)
      if (s == (cell_pkg::column(i) ^ cell_pkg::column(i + 1)) && !(bug == 1 && i == 15))
        two = 23'd3 << i;
  end
  assign plain = stored[15:0] ^ one[15:0] ^ two[15:0];
  assign corrected = |one || |two;
  assign incorrectable = |s && !(|one) && (bug == 2 || !(|two));
endmodule
