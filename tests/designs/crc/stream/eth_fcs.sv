// Eight bytes a clock with byte enables. The result comes only after the last word.
module eth_fcs (
    input  logic        aclk,
    input  logic        aresetn,
    input  logic        s_tvalid,
    input  logic        s_tlast,
    input  logic [ 7:0] s_tkeep,
    input  logic [63:0] s_tdata,
    output logic [31:0] fcs,
    output logic        fcs_valid
);
  logic [31:0] state_d, state_q;
  logic [7:0] keep;

`ifdef WRONG_LAST_WORD
  assign keep = s_tkeep == 8'h07 ? 8'h0F : s_tkeep;
`else
  assign keep = s_tlast ? s_tkeep : '1;
`endif

  always_comb begin
    state_d = state_q;
    for (int i = 0; i < 64; i++)
      if (keep[i/8]) state_d = (state_d >> 1) ^ (32'hEDB88320 & {32{state_d[0] ^ s_tdata[i]}});
  end

  always_ff @(posedge aclk or negedge aresetn) begin
    if (!aresetn) begin
      {fcs, fcs_valid} <= '0;
      state_q <= '1;
    end else begin
      fcs_valid <= s_tvalid && s_tlast;
      if (s_tvalid) state_q <= s_tlast ? '1 : state_d;
`ifdef NO_FINAL_XOR
      if (s_tvalid && s_tlast) fcs <= state_d;
`else
      if (s_tvalid && s_tlast) fcs <= ~state_d;
`endif
    end
  end
endmodule
