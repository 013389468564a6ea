// Hsiao code: each data bit has a column of weight three. With zero check bits in, the syndrome is the encoding.
module tdp_code (
    input  logic [15:0] data,
    input  logic [5:0]  check,
    output logic [5:0]  syndrome,
    output logic [15:0] fixed
);
  function automatic logic [16*6-1:0] columns(input int count);
    int n;
    n = 0;
    columns = '0;
    for (int a = 2; a < 6; a++)
      for (int b = 1; b < a; b++)
        for (int c = 0; c < b; c++)
          if (n < count) begin
            columns[n*6+:6] = (6'd1 << a) | (6'd1 << b) | (6'd1 << c);
            n = n + 1;
          end
  endfunction
  localparam logic [16*6-1:0] H = columns(16);

  for (genvar r = 0; r < 6; r++) begin : g_row
    wire [15:0] taps;
    for (genvar i = 0; i < 16; i++) begin : g_tap
      assign taps[i] = H[i*6+r];
    end
    assign syndrome[r] = check[r] ^ (^(data & taps));
  end
  for (genvar i = 0; i < 16; i++) begin : g_fix
    assign fixed[i] = data[i] ^ (syndrome == H[i*6+:6]);
  end
endmodule

// One port's read pipeline, and the repair that waits for a clock on which the port is free.
module tdp_port (
    input  wire        clk, rst, en, we,
    input  wire [6:0]  addr,
    input  wire [15:0] din,
    input  wire        other_writes,
    input  wire [6:0]  other_addr,
    input  wire [21:0] raw,
    output wire        store,
    output wire [6:0]  store_addr,
    output wire [21:0] store_word,
    output reg  [15:0] dout,
    output reg         sbiterr, dbiterr
);
  reg reading, fresh, pending;
  reg [6:0] read_addr, fix_addr;
  reg [15:0] fix_data;
  wire [15:0] fixed, unused_fixed;
  wire [5:0] syndrome, check;

  wire writes = en && we;
`ifdef REPAIR_LOSES_WRITE
  wire read_stale = 1'b0, fix_stale = 1'b0;
`else
  wire read_stale = (writes && addr == read_addr) || (other_writes && other_addr == read_addr);
  wire fix_stale = (writes && addr == fix_addr) || (other_writes && other_addr == fix_addr);
`endif
`ifdef REPAIR_HIDES_DOUBLE
  wire repairable = |syndrome;
`else
  wire repairable = ^syndrome;
`endif

  wire [15:0] store_data = en ? din : fix_data;
  tdp_code dec (.data(raw[15:0]), .check(raw[21:16]), .syndrome(syndrome), .fixed(fixed));
`ifdef REPAIR_WRONG_CHECK
  tdp_code enc (.data(din), .check(6'd0), .syndrome(check), .fixed(unused_fixed));
`else
  tdp_code enc (.data(store_data), .check(6'd0), .syndrome(check), .fixed(unused_fixed));
`endif
  assign store = writes || (!en && pending && !fix_stale && !rst);
  assign store_addr = en ? addr : fix_addr;
  assign store_word = {check, store_data};

  always @(posedge clk) begin
    reading <= en && !we;
    fresh <= !(other_writes && other_addr == addr);
    read_addr <= addr;
    if (reading) dout <= fixed;
    sbiterr <= reading && ^syndrome;
    dbiterr <= reading && |syndrome && !(^syndrome);
    if (!en || fix_stale) pending <= 1'b0;
    if (reading && fresh && repairable && !read_stale) {pending, fix_addr, fix_data} <= {1'b1, read_addr, fixed};
    if (rst) {reading, pending, sbiterr, dbiterr, dout} <= '0;
  end
endmodule

module tdp_ecc_bram (
    input  wire        clk,
    input  wire        rst,
    input  wire        ena,
    input  wire        wea,
    input  wire [6:0]  addra,
    input  wire [15:0] dina,
    output wire [15:0] douta,
    output wire        sbiterra,
    output wire        dbiterra,
    input  wire        enb,
    input  wire        web,
    input  wire [6:0]  addrb,
    input  wire [15:0] dinb,
    output wire [15:0] doutb,
    output wire        sbiterrb,
    output wire        dbiterrb
);
  localparam [6:0] DEPTH = 100;
  reg [21:0] ram[0:DEPTH-1];
  reg [21:0] raw_a, raw_b;
  wire store_a, store_b;
  wire [6:0] at_a, at_b;
  wire [21:0] word_a, word_b;

  tdp_port port_a (
      .clk, .rst, .en(ena), .we(wea), .addr(addra), .din(dina), .other_writes(enb && web), .other_addr(addrb),
      .raw(raw_a), .store(store_a), .store_addr(at_a), .store_word(word_a), .dout(douta), .sbiterr(sbiterra), .dbiterr(dbiterra));
  tdp_port port_b (
      .clk, .rst, .en(enb), .we(web), .addr(addrb), .din(dinb), .other_writes(ena && wea), .other_addr(addra),
      .raw(raw_b), .store(store_b), .store_addr(at_b), .store_word(word_b), .dout(doutb), .sbiterr(sbiterrb), .dbiterr(dbiterrb));

  always @(posedge clk) begin
    if (ena) raw_a <= addra < DEPTH ? ram[addra] : '0;
    if (enb) raw_b <= addrb < DEPTH ? ram[addrb] : '0;
    if (store_a && at_a < DEPTH) ram[at_a] <= word_a;
    if (store_b && at_b < DEPTH) ram[at_b] <= word_b;
  end
endmodule
