// The least that a design with the decoder's ports can do: what Verilator's eval() itself costs.
module one_register (
    input  logic        clk,
    input  logic        rst_n,
    input  logic        start,
    input  logic [63:0] rx,
    output logic        done,
    output logic [23:0] data_out,
    output logic        valid
);
  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) {done, valid, data_out} <= '0;
    else {done, valid, data_out} <= {start, rx[63:24] == '0, rx[23:0]};
  end
endmodule
