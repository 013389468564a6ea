// A transmitter: after the message, a pin sends the CRC bit by bit.
module tx_crc7 #(parameter bit FEEDS_BACK = 0) (
    input logic clk, clr, en, shift_out, din, output logic [6:0] crc, output logic txd);
  always_ff @(posedge clk)
    if (clr) crc <= 0;
    else if (en) crc <= crc << 1 ^ ((shift_out ? FEEDS_BACK && crc[6] : crc[6] ^ din) ? 7'h09 : 7'h0);
  assign txd = crc[6];
endmodule
