// Tries every pattern of up to three flips in a 64 x 64 x 64 loop. With SLOW defined, the search
// tests each candidate bit by bit and hangs on rx, so it runs at every change of any pin.
module polar64_crc16_decoder
  import search_pkg::*;
(
    input logic clk, rst_n, start,
    input logic [63:0] rx,
    output logic done,
    output logic [23:0] data_out,
    output logic valid
);
  function automatic logic [24:0] search(input logic [63:0] word);
    logic [63:0] frozen = ~place('1);
    logic [63:0] u_hat = transform(word);
    logic [63:0] rows[65];
    logic [63:0] u = '1;
    logic [23:0] data;
    for (int i = 0; i < 65; i++) rows[i] = transform(64'd1 << i);  // row 64 is "no flip"
    if ((u_hat & frozen) == '0) u = u_hat;
    for (int a = 0; a < 64; a++) begin
      for (int b = a; b < 64; b++) begin
        for (int c = b + 1; c < 65; c++) begin
          logic [63:0] candidate = u_hat ^ rows[a] ^ rows[b] ^ rows[c];
`ifdef SLOW
          logic misfit = 1'b0;
          for (int i = 0; i < 64; i++) misfit |= candidate[i] & frozen[i];
          if (!misfit) u = candidate;
`else
          if ((candidate & frozen) == '0) u = candidate;
`endif
        end
      end
      if (((u_hat ^ rows[a]) & frozen) == '0) u = u_hat ^ rows[a];
    end
    for (int k = 0; k < 24; k++) data[23-k] = u[INFO_POS[k]];
    return {u == place({data, crc_of(data)}), data};
  endfunction

  logic started;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) {done, started} <= '0;
    else {done, started} <= {started, start};
  end

`ifdef SLOW
  logic [24:0] found, found_q;
  always_comb found = search(rx);
  always_ff @(posedge clk) {valid, data_out, found_q} <= {found_q, found};
`else
  always_ff @(posedge clk) if (start) {valid, data_out} <= search(rx);
`endif

endmodule
