// BCH(31,21), shortened to (26,16).
module BchEncode16 (
    input  logic [15:0] Msg,
    output logic [25:0] Cw
);
  // The product of the minimal polynomials of a and a^3, less its leading term.
  localparam logic [9:0] Generator = 10'h369;

  logic [9:0] Rem;
  always_comb begin
    Rem = '0;
    for (int i = 15; i >= 0; i--) Rem = (Rem << 1) ^ (Generator & {10{Rem[9] ^ Msg[i]}});
  end
  assign Cw = {Msg, Rem};
endmodule
