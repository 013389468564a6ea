module rs_10_8_decode (
    input  logic [9:0][7:0] received,
    output logic [7:0][7:0] message,
    output logic            error_found
);
  function automatic logic [2047:0] logarithms();
    logic [7:0] power = 8'd1;
    logarithms = '0;
    for (int i = 0; i < 255; i++) begin
      logarithms[8*power+:8] = 8'(i);
      power = rs_pkg::xtime(power);
    end
  endfunction
  localparam logic [2047:0] LOG = logarithms();

  logic [7:0] s0, s1;
  logic [8:0] difference, location;

  assign {s1, s0} = received[9:8] ^ rs_pkg::q_and_p(received[7:0]);
  assign error_found = s0 != 0 || s1 != 0;
  assign difference = {1'b0, LOG[8*s1+:8]} - {1'b0, LOG[8*s0+:8]};
`ifdef LOG_NOT_WRAPPED
  // Misses i of the errors in byte i: 28 of all 2,550.
  assign location = difference;
`else
  assign location = difference[8] ? difference + 9'd255 : difference;
`endif

  always_comb
    for (int i = 0; i < 8; i++)
      message[i] = received[i] ^ (s0 != 0 && s1 != 0 && location == 9'(i) ? s0 : 8'd0);
endmodule
