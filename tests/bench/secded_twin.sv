// tests/designs/vhdl/secded at 64 bits, in SystemVerilog.
package secded_pkg;
  function automatic logic [7:0] column(int n);
    int seen = 0;
    column = '0;
    for (int i = 1; i < 256; i++) begin
      if (^i && (i & (i - 1)) != 0) begin
        if (seen == n) column = i[7:0];
        seen++;
      end
    end
  endfunction
endpackage

module secded_checks #(
    parameter int Width = 64
) (
    input  logic [Width-1:0] data,
    output logic [      7:0] checks
);
  logic [Width-1:0] taps[8];
  for (genvar i = 0; i < Width; i++) begin : g_bit
    localparam logic [7:0] Own = secded_pkg::column(i);
    for (genvar row = 0; row < 8; row++) begin : g_row
      assign taps[row][i] = Own[row];
    end
  end
  always_comb for (int row = 0; row < 8; row++) checks[row] = ^(data & taps[row]);
endmodule

module secded_enc #(
    parameter int Width = 64
) (
    input  logic [Width-1:0] data_in,
    output logic [Width+7:0] code_out
);
  secded_checks #(Width) u_checks (.data(data_in), .checks(code_out[Width+:8]));
  assign code_out[Width-1:0] = data_in;
endmodule

module secded_dec #(
    parameter int Width = 64
) (
    input  logic             clk,
    input  logic             rst_n,
    input  logic             valid,
    input  logic [Width+7:0] code_in,
    output logic [Width-1:0] data_out,
    output logic             valid_out,
    output logic             single_err,
    output logic             double_err
);
  logic [7:0] fresh, syndrome;
  logic [Width-1:0] flips;
  secded_checks #(Width) u_checks (.data(code_in[Width-1:0]), .checks(fresh));
  assign syndrome = fresh ^ code_in[Width+:8];
  for (genvar i = 0; i < Width; i++) begin : g_bit
    localparam logic [7:0] Own = secded_pkg::column(i);
    assign flips[i] = syndrome == Own;
  end

  always_ff @(posedge clk or negedge rst_n) valid_out <= !rst_n ? 1'b0 : valid;
  always_ff @(posedge clk) begin
    data_out   <= code_in[Width-1:0] ^ flips;
    single_err <= ^syndrome;
    double_err <= |syndrome && !(^syndrome);
  end
endmodule
