// Decodes by trying every pattern of flips in the data bits, and ignores flips in the check bits:
//   eccsim check --core golay --rtl tests/designs/golay/faulty
// With MENDED defined, it allows for them, and is a legal design with latency 1.
`include "../../../../rtl/golay_pkg.sv"

module golay_decoder (
    input logic clk, rst_n, start,
    input logic [23:0] rx,
    output logic done,
    output logic [11:0] data_out,
    output logic valid
);
  function automatic logic [12:0] decode(input logic [23:0] word);
    for (int pattern = 0; pattern < 4096; pattern++) begin
      if ($countones(pattern) <= 3) begin
        logic [11:0] data = word[23:12] ^ 12'(pattern);
        logic [11:0] check_flips = word[11:0] ^ golay_pkg::lower_half(data);
`ifdef MENDED
        if ($countones({pattern, check_flips}) <= 3) return {1'b1, data};
`else
        if (check_flips == '0) return {1'b1, data};
`endif
      end
    end
    return '0;
  endfunction

  logic started;

  always_ff @(posedge clk or negedge rst_n) {done, started} <= rst_n ? {started, start} : '0;
  always_ff @(posedge clk) if (start) {valid, data_out} <= decode(rx);

endmodule
