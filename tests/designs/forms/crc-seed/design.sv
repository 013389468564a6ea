// The initial value comes from a port, as for the packets of Bluetooth.
module pdu_crc #(parameter logic [23:0] LOADED = '1) (
    input logic clk, rst, load, en, din, input logic [23:0] iv, output logic [23:0] crc);
  always_ff @(posedge clk)
    if (rst) crc <= 0;
    else if (load) crc <= iv & LOADED;
    else if (en) crc <= crc << 1 ^ (crc[23] ^ din ? 24'h00065B : 24'h0);
endmodule
