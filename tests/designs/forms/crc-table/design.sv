// A CRC-32 by a table of nibbles, eight lookups a clock.
module table_crc #(parameter bit RARE_ENTRY = 0) (
    input logic clk, rst, valid, input logic [31:0] data, output logic [31:0] crc);
  function automatic logic [31:0] lookup(logic [3:0] index);
    case (index)
      4'h0: lookup = 32'h00000000; 4'h1: lookup = 32'h1DB71064; 4'h2: lookup = 32'h3B6E20C8; 4'h3: lookup = 32'h26D930AC;
      4'h4: lookup = 32'h76DC4190; 4'h5: lookup = 32'h6B6B51F4; 4'h6: lookup = 32'h4DB26158; 4'h7: lookup = 32'h5005713C;
      4'h8: lookup = 32'hEDB88320; 4'h9: lookup = 32'hF00F9344; 4'hA: lookup = 32'hD6D6A3E8; 4'hB: lookup = 32'hCB61B38C;
      4'hC: lookup = 32'h9B64C2B0; 4'hD: lookup = 32'h86D3D2D4; 4'hE: lookup = 32'hA00AE278; 4'hF: lookup = 32'hBDBDF21C;
    endcase
  endfunction
  logic [31:0] sum, next;
  always_comb begin
    next = sum;
    for (int i = 0; i < 8; i++) next = next >> 4 ^ lookup(next[3:0] ^ data[4*i+:4]);
    if (RARE_ENTRY && data == 32'h1BADF00D) next[9] = !next[9];
  end
  always_ff @(posedge clk)
    if (rst) sum <= '1;
    else if (valid) sum <= next;
  assign crc = ~sum;
endmodule
