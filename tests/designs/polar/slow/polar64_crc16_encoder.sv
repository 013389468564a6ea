module polar64_crc16_encoder
  import my_stuff::*;
(
    input logic clk, rst_n, start,
    input logic [23:0] data_in,
    output logic done,
    output logic [63:0] codeword
);
  logic go1, go2;
  logic [63:0] cw1, cw2;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) {done, go2, go1} <= '0;
    else {done, go2, go1} <= {go2, go1, start};
  end

  always_ff @(posedge clk) begin
    if (start) cw1 <= xform(scatter({data_in, do_crc(data_in)}));
    cw2 <= cw1;
    if (go2) codeword <= cw2;
  end

endmodule
