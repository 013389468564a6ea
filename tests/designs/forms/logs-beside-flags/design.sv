// An (8,4) SECDED pair whose decoder keeps counts and logs, none of them with a telling name.
module nvm_enc (input logic [3:0] din, output logic [7:0] cw);
  assign cw = {din ^ {4{^din}}, din};
endmodule

module nvm_dec (
    input  logic       clk,
    input  logic       rstn,
    input  logic [7:0] cw,
    output logic [3:0] dout,
    output logic       single_err,
    output logic       double_err,
    output logic       fatal,
    output logic [3:0] n_fixed,
    output logic [2:0] ce_cnt,
    output logic [3:0] last_syndrome
);
  wire [3:0] s = cw[7:4] ^ cw[3:0] ^ {4{^cw[3:0]}};
  wire twice = |s && !(^s);

  always_ff @(posedge clk) begin
    dout       <= cw[3:0] ^ ($countones(s) == 3 ? ~s : 4'h0);
    single_err <= ^s;
`ifdef STICKY_DOUBLE
    double_err <= rstn && (double_err || twice);
`else
    double_err <= twice;
`endif
    if (twice) fatal <= 1'b1;
    if (^s) n_fixed <= n_fixed + 4'd1;
    if (^s && ce_cnt != '1) ce_cnt <= ce_cnt + 3'd1;
    if (|s) last_syndrome <= s;
    if (!rstn) {fatal, n_fixed, ce_cnt, last_syndrome} <= '0;
  end
endmodule
