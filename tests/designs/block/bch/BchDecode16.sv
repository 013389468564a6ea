// Peterson's locator for two errors over GF(32), tried at every message position at once.
module BchDecode16 (
    input  logic [25:0] Rx,
    output logic [15:0] Msg,
    output logic        ErrDet
);
  function automatic logic [4:0] TimesAlpha(logic [4:0] A);
    return {A[3:2], A[1] ^ A[4], A[0], A[4]};
  endfunction

  function automatic logic [4:0] Mul(logic [4:0] A, logic [4:0] B);
    Mul = '0;
    for (int i = 4; i >= 0; i--) Mul = TimesAlpha(Mul) ^ (A & {5{B[i]}});
  endfunction

  function automatic logic [4:0] Alpha(int Power);
    Alpha = 5'd1;
    for (int i = 0; i < Power; i++) Alpha = TimesAlpha(Alpha);
  endfunction

  logic [4:0] S1, S3, Square, Tail;
  always_comb begin
    S1 = '0;
    S3 = '0;
    for (int i = 25; i >= 0; i--) begin
      S1 = TimesAlpha(S1) ^ 5'(Rx[i]);
      S3 = TimesAlpha(TimesAlpha(TimesAlpha(S3))) ^ 5'(Rx[i]);
    end
  end
  assign Square = Mul(S1, S1);
  assign Tail   = S3 ^ Mul(Square, S1);
  assign ErrDet = |{S1, S3};

  for (genvar i = 10; i < 26; i++) begin : Chien
    localparam logic [4:0] X = Alpha(i), XX = Alpha(2 * i);
    assign Msg[i-10] = Rx[i] ^ (S1 != 0 && (Mul(S1, XX) ^ Mul(Square, X)) == Tail);
  end
endmodule
