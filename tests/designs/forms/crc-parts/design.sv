// A sound CRC-16 that shows only its low byte.
package hdlc_pkg;
  function automatic logic [15:0] step(logic [15:0] c, logic [7:0] d);
    step = c;
    for (int i = 0; i < 8; i++) step = (step >> 1) ^ (step[0] ^ d[i] ? 16'h8408 : 16'h0);
  endfunction
endpackage

module crc_low_byte (input logic clk, rst, en, input logic [7:0] data, output logic [7:0] crc);
  logic [15:0] r;
  always_ff @(posedge clk)
    if (rst) r <= '1;
    else if (en) r <= hdlc_pkg::step(r, data);
  assign crc = ~r[7:0];
endmodule
