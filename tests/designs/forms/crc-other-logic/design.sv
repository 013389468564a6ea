// Ordinary logic whose names or ports suggest a CRC.
module crc_error_counter (input logic clk, rst, frame_done, crc_error, output logic [15:0] errors);
  always_ff @(posedge clk) errors <= rst ? 0 : errors + 16'(frame_done && crc_error);
endmodule

module crc_arbiter (input logic clk, rst, input logic [1:0] request, output logic [1:0] grant);
  logic turn;
  always_ff @(posedge clk) turn <= !rst && turn ^ (^request);
  assign grant = &request ? {turn, !turn} : request;
endmodule

module ip_checksum (input logic clk, rst, valid, input logic [15:0] data, output logic [15:0] checksum);
  wire [16:0] sum = checksum + data;
  always_ff @(posedge clk)
    if (rst) checksum <= 0;
    else if (valid) checksum <= sum[15:0] + 16'(sum[16]);
endmodule

module scrambler (input logic clk, rst, en, din, output logic [6:0] lfsr);
  always_ff @(posedge clk)
    if (rst) lfsr <= '1;
    else if (en) lfsr <= {lfsr[5:0], lfsr[6] ^ lfsr[3] ^ din};
endmodule

module crc_swap (input logic [15:0] data, output logic [15:0] crc);
  assign crc = {data[7:0], data[15:8]} ^ 16'hFFFF;
endmodule
