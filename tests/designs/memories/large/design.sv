// Hsiao code: each data bit has a column of weight three. With zero check bits in, the syndrome is the encoding.
module l2_code (
    input  logic [31:0] data,
    input  logic [6:0]  check,
    output logic [6:0]  syndrome,
    output logic [31:0] fixed
);
  function automatic logic [32*7-1:0] columns(input int count);
    int n;
    n = 0;
    columns = '0;
    for (int a = 2; a < 7; a++)
      for (int b = 1; b < a; b++)
        for (int c = 0; c < b; c++)
          if (n < count) begin
            columns[n*7+:7] = (7'd1 << a) | (7'd1 << b) | (7'd1 << c);
            n = n + 1;
          end
  endfunction
  localparam logic [32*7-1:0] H = columns(32);

  for (genvar r = 0; r < 7; r++) begin : g_row
    wire [31:0] taps;
    for (genvar i = 0; i < 32; i++) begin : g_tap
      assign taps[i] = H[i*7+r];
    end
    assign syndrome[r] = check[r] ^ (^(data & taps));
  end
  for (genvar i = 0; i < 32; i++) begin : g_fix
    assign fixed[i] = data[i] ^ (syndrome == H[i*7+:7]);
  end
endmodule

// Each 32-bit half has its own code, and its own bit of each flag.
module l2_data_ram #(
    parameter int ADDR_WIDTH = 20
) (
    input  logic                  clk,
    input  logic                  rd_en,
    input  logic                  wr_en,
    input  logic [ADDR_WIDTH-1:0] address,
    input  logic [63:0]           wr_data,
    output logic [63:0]           rd_data,
`ifdef BYTE_PARITY
    output logic [1:0]            parity_error
`else
    output logic [1:0]            single_error,
    output logic [1:0]            double_error
`endif
);
`ifdef BYTE_PARITY
  localparam int HALF = 36;
`else
  localparam int HALF = 39;
`endif
  logic [2*HALF-1:0] storage[2**ADDR_WIDTH];
  logic [2*HALF-1:0] line;
  wire [2*HALF-1:0] encoded;

`ifdef TOP_ADDRESS_DEAD
  wire [ADDR_WIDTH-1:0] index = {1'b0, address[ADDR_WIDTH-2:0]};
`else
  wire [ADDR_WIDTH-1:0] index = address;
`endif
  always_ff @(posedge clk) begin
    if (wr_en) storage[index] <= encoded;
    if (rd_en) line <= storage[index];
  end

  for (genvar h = 0; h < 2; h++) begin : g_half
    wire [31:0] data = wr_data[32*h+:32];
    wire [HALF-1:0] word = line[HALF*h+:HALF];
    wire [HALF-33:0] check, syndrome;
    assign encoded[HALF*h+:HALF] = {check, data};
`ifdef BYTE_PARITY
    for (genvar b = 0; b < 4; b++) begin : g_byte
      assign check[b] = ^data[8*b+:8];
      assign syndrome[b] = ^{word[32+b], word[8*b+:8]};
    end
    assign rd_data[32*h+:32] = word[31:0];
    assign parity_error[h] = |syndrome;
`else
    wire [31:0] unused_fixed;
    l2_code enc (.data, .check(7'd0), .syndrome(check), .fixed(unused_fixed));
    l2_code dec (.data(word[31:0]), .check(word[38:32]), .syndrome, .fixed(rd_data[32*h+:32]));
    assign single_error[h] = ^syndrome;
    assign double_error[h] = |syndrome && !(^syndrome);
`endif
  end
endmodule
