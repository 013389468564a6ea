module addr_par_gen #(parameter W = 20) (input [W-1:0] data, output par);
  if (W < 2) begin : g_too_narrow
    ERROR_width_must_be_at_least_2 stop ();
  end
  assign par = ^data;
endmodule

module addr_par_chk #(parameter W = 20) (input [W-1:0] data, input par, output err);
  assign err = ^{data, par};
endmodule

module `CLOCK_GATE (input ck, input en, output gck);
  assign gck = ck & en;
endmodule
