// The cyclic (7,4) code, a bit a clock: four bits pass, then three leave the divider.
module cyc74_enc (input clk, input rst, input din, output dout);
  reg [2:0] count, lfsr;
  wire feedback = count < 4 && (din ^ lfsr[2]);

  assign dout = count < 4 ? din : lfsr[2];

  always @(posedge clk) begin
    count <= rst || count == 6 ? 3'd0 : count + 3'd1;
    lfsr  <= rst ? 3'd0 : {lfsr[1], lfsr[0] ^ feedback, feedback};
  end
endmodule
