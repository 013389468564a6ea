// Modules that only speak of codes.
module crc_error_counter (input clk, input rst, input crc_error, output reg [15:0] count);
  always @(posedge clk) count <= rst ? 16'd0 : count + {15'd0, crc_error};
endmodule

module crc_compare (input [15:0] crc_received, input [15:0] crc_computed, output crc_ok);
  assign crc_ok = (crc_received ^ crc_computed) == 0;
endmodule

module ecc_regs (
    input clk, input rst, input we, input addr, input [7:0] wdata, output [7:0] rdata,
    input single_err, input double_err, output irq);
  reg [7:0] control;
  reg [1:0] seen;
  assign rdata = addr ? {6'b0, seen} : control;
  assign irq = |(seen & control[1:0]);
  always @(posedge clk) begin
    control <= rst ? 8'h00 : we && !addr ? wdata : control;
    seen <= rst ? 2'b00 : (seen ^ (seen & wdata[1:0] & {2{we && addr}})) | {double_err, single_err};
  end
endmodule

module ecc_error_log (input clk, input clear, input [4:0] syndrome, output reg [4:0] first_syndrome);
  always @(posedge clk)
    if (clear) first_syndrome <= 0;
    else if (first_syndrome == 0) first_syndrome <= syndrome;
endmodule
