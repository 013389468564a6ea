module polar64_crc16_decoder (
    input logic clk, rst_n, start,
    input logic [63:0] rx,
    output logic done,
    output logic [23:0] data_out,
    output logic valid
);
  import plain_pkg::*;

  function automatic logic [24:0] decode(input logic [63:0] word);
    logic [63:0] rows[67];  // the last three flip nothing
    logic [63:0] frozen, u, u_hat = butterfly(word);
    logic [23:0] data = '0;
    int taken = 0;
    u = u_hat;
    for (int i = 0; i < 67; i++) rows[i] = butterfly(64'd1 << i);
    for (int i = 0; i < 64; i++) frozen[i] = !carries_info(i);
    for (int a = 0; a < 67; a++) begin
      for (int b = 0; b < a; b++) begin
        for (int c = 0; c < b; c++) begin
          logic [63:0] candidate = u_hat ^ rows[a] ^ rows[b] ^ rows[c];
          if ((candidate & frozen) == '0) u = candidate;
        end
      end
    end
    for (int i = 0; i < 64; i++) begin
      if (!frozen[i] && taken < 24) {data, taken} = {data[22:0], u[i], taken + 32'd1};
    end
    return {u == u_of(data), data};
  endfunction

  logic busy;

  always_ff @(posedge clk or negedge rst_n) {done, busy} <= rst_n ? {busy, start} : '0;
  always_ff @(posedge clk) if (start) {valid, data_out} <= decode(rx);
endmodule
