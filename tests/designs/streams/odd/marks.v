// RS(12,8) encoder over GF(16), polynomial 0x19, first root 1. Takes twelve beats, and overwrites the last four.
// On both sides eop ends the data, and eof the frame. The marks alone set the length, so any k up to 11 works.
module fec_enc (
  input iclk, ireset, ival, isop, ieop, ieof, input [3:0] idat,
  output reg oval, osop, oeop, oeof, output reg [3:0] odat
);
  function automatic [3:0] mul(input [3:0] fa, input [3:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 3; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[3] ? 4'h9 : 4'h0) ^ (fb[fi] ? fa : 4'h0);
    end
  endfunction
  reg [15:0] r;
  reg tail;
  wire [15:0] so_far = isop ? 16'd0 : r;
  wire data = isop || !tail;
  wire [3:0] fbk = data ? idat ^ so_far[15:12] : 4'd0;
  always @(posedge iclk) begin
    {oval, osop, oeop, oeof} <= ival && !ireset ? {1'b1, isop, ieop, ieof} : 4'd0;
    if (ireset) {r, tail} <= 0;
    else if (ival) begin
      odat <= data ? idat : r[15:12];
      r <= (so_far << 4) ^ {mul(fbk, 7), mul(fbk, 9), mul(fbk, 3), mul(fbk, 10)};
      tail <= (ieop || !data) && !ieof;
    end
  end
endmodule
