// A registered parity check. Each macro adds what only a proof, or only synthesis, would show.
module odd_dec (
    input  logic        clk,
    input  logic [32:0] code,
    output logic [31:0] data,
    output logic        error
);
  logic spoil;

`ifdef AFTER_ONE_WORD
  assign spoil = data == 32'hC0FF_EE11;
`elsif AFTER_A_LONG_TIME
  logic [39:0] age = '0;
  always_ff @(posedge clk) age <= age + 1;
  assign spoil = age[39];
`elsif SIMULATOR_ONLY
  // A division by zero gives x, and 0 in Verilator.
  assign spoil = code[3:2] == '0 && code[1:0] / code[3:2] != '0;
`elsif WRAPPED_WRITE
  // A write out of range has no effect, but Verilator wraps its index.
  logic marks[4];
  always_comb begin
    for (int i = 0; i < 4; i++) marks[i] = 1'b1;
    marks[int'({code[2], 2'b01})] = 1'b0;
  end
  assign spoil = marks[1];
`elsif OTHER_EDGE
  logic late;
  always_ff @(negedge clk) late <= 1'b0;
  assign spoil = late;
`elsif ROM
  logic rom[4];
  initial $readmemb("zeros.mem", rom);
  assign spoil = rom[code[1:0]];
`else
  // Constant from the first clock on.
  always_ff @(posedge clk) spoil <= 1'b0;
`endif

  always_ff @(posedge clk) {error, data} <= {^code ^ spoil, code[31:0]};
endmodule
