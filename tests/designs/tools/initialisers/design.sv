module nib_ecc_enc (
    input  logic [3:0] d,
    output logic [7:0] cw
);
  // Constants may come from one another, and the size of a signal is no reading of it.
  logic [3:0] all_ones = 4'hF;
  logic [3:0] first_mask = all_ones << ($bits(d) - 3);
  assign cw = {^(d & first_mask), ^(d & 4'b1101), ^(d & 4'b1011), ^(d & 4'b0111), d};
endmodule

module nib_ecc_dec (
    input  logic       clk,
    input  logic [7:0] cw,
    output logic [3:0] d,
    output logic       ce,
    output logic       ue
);
  typedef logic [3:0] syndrome_t;
  syndrome_t s;
  assign s = cw[7:4] ^ {^(cw[3:0] & 4'b1110), ^(cw[3:0] & 4'b1101), ^(cw[3:0] & 4'b1011), ^(cw[3:0] & 4'b0111)};
`ifdef USERS_TYPE
  syndrome_t fix = {s == 4'b1110, s == 4'b1101, s == 4'b1011, s == 4'b0111};
`else
  wire [3:0] fix = {s == 4'b1110, s == 4'b1101, s == 4'b1011, s == 4'b0111};
`endif
`ifdef SECOND_IN_A_LIST
  logic unused_spare = 1'b0, any = |s;
`else
  wire logic any = |s;
`endif
`ifdef UNREAD
  logic unused_view = ^s;
`endif
  // A register may start from whatever it likes.
  logic odd_q = 1'b0;
  always_ff @(posedge clk) begin
    d <= cw[3:0] ^ fix;
    {odd_q, ue} <= {^s, any & ~^s};
  end
  assign ce = odd_q;
endmodule
