// The HEC of an ATM cell header, which takes two cycles.
module atm_hec_crc #(parameter logic [31:0] IGNORED = 0) (
    input logic clk, hdr_stb, input logic [31:0] hdr, output logic [7:0] hec, output logic hec_stb);
  logic [31:0] held;
  logic held_stb;
  function automatic logic [7:0] divide(logic [31:0] word);
    divide = 0;
    for (int i = 31; i >= 0; i--) divide = divide << 1 ^ (divide[7] ^ word[i] ? 8'h07 : 8'h00);
  endfunction
  always_ff @(posedge clk) begin
    {held, held_stb} <= {hdr & ~IGNORED, hdr_stb};
    {hec, hec_stb} <= {divide(held) ^ 8'h55, held_stb};
  end
endmodule

// Meant to accumulate, as its clear shows, but the register is not fed back.
module crc8_forgetful (input logic clk, clear, input logic [31:0] data, output logic [7:0] crc);
  logic [7:0] next;
  always_comb begin
    next = 0;
    for (int i = 31; i >= 0; i--) next = next << 1 ^ (next[7] ^ data[i] ? 8'h07 : 8'h00);
  end
  always_ff @(posedge clk) crc <= clear ? 0 : next;
endmodule
