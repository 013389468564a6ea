/* verilator lint_off DECLFILENAME */
// Hsiao code: each data bit has a column of weight three. With zero check bits in, the syndrome is the encoding.
module tcdm_hsiao (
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

module tcdm_bank (
    input  logic        clk_i, req_i, we_i,
    input  logic [7:0]  addr_i,
    input  logic [31:0] wdata_i,
    input  logic [6:0]  wcheck_i,
    output logic [31:0] rdata_o,
    output logic [6:0]  rcheck_o
);
  logic [31:0] data_q[256];
  logic [6:0] check_q[256];
  always_ff @(posedge clk_i)
    if (req_i && we_i) begin
      data_q[addr_i]  <= wdata_i;
      check_q[addr_i] <= wcheck_i;
    end else if (req_i) begin
      rdata_o  <= data_q[addr_i];
      rcheck_o <= check_q[addr_i];
    end
endmodule

module tcdm_ecc_ram (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        req_i,
    output logic        gnt_o,
    input  logic        we_i,
    input  logic [11:0] addr_i,
    input  logic [3:0]  be_i,
    input  logic [31:0] wdata_i,
    output logic        rvalid_o,
    output logic [31:0] rdata_o,
    output logic [1:0]  rerror_o   // {uncorrectable, corrected}
);
  // So that a word stuck at zero is not a code word.
  localparam logic [6:0] Invert = 7'h53;

  logic merge_q, loaded_q;
  logic [9:0] word_q;
  logic [3:0] be_q;
  logic [31:0] wdata_q, merged, unused_fixed;
  logic [6:0] encoded, syndrome;
  wire [31:0] bank_data[4];
  wire [6:0] bank_check[4];
  wire unused_offset = ^addr_i[1:0];

`ifdef DEAD_ADDRESS_LINE
  wire [9:0] word = addr_i[11:2] & ~10'h040;
`else
  wire [9:0] word = addr_i[11:2];
`endif
  assign gnt_o = req_i && !merge_q;
  wire partial = we_i && |be_i && !(&be_i);
  wire load = gnt_o && (!we_i || partial);
`ifdef EMPTY_MASK_WRITES
  wire store = merge_q || (gnt_o && we_i && !partial);
`else
  wire store = merge_q || (gnt_o && we_i && &be_i);
`endif
  wire [9:0] index = merge_q ? word_q : word;

  for (genvar i = 0; i < 4; i++) begin : g_merge
    assign merged[8*i+:8] = be_q[i] ? wdata_q[8*i+:8] : rdata_o[8*i+:8];
  end
  wire [31:0] store_data = merge_q ? merged : wdata_i;
  tcdm_hsiao u_enc (.data(store_data), .check(Invert), .syndrome(encoded), .fixed(unused_fixed));
`ifdef NARROW_CHECK_WIRE
  wire [5:0] store_check = encoded[5:0];
`else
  wire [6:0] store_check = encoded;
`endif

  for (genvar b = 0; b < 4; b++) begin : g_bank
`ifdef BANK_WRONG_CHECK_BIT
    wire [6:0] check = b == 2 ? {store_check[6:1], store_check[1]} : store_check;
`else
    wire [6:0] check = 7'(store_check);
`endif
    tcdm_bank u_bank (
        .clk_i, .req_i((load || store) && index[1:0] == 2'(b)), .we_i(store), .addr_i(index[9:2]),
        .wdata_i(store_data), .wcheck_i(check), .rdata_o(bank_data[b]), .rcheck_o(bank_check[b]));
  end

  tcdm_hsiao u_dec (.data(bank_data[word_q[1:0]]), .check(bank_check[word_q[1:0]] ^ Invert), .syndrome, .fixed(rdata_o));
  // A merge encodes afresh, so its own answer is the only report of two flips under it.
`ifdef SINGLE_CALLED_DOUBLE
  assign rerror_o = loaded_q ? {|syndrome, ^syndrome} : 2'b00;
`else
  assign rerror_o = loaded_q ? {|syndrome && !(^syndrome), ^syndrome} : 2'b00;
`endif

  always_ff @(posedge clk_i or negedge rst_ni)
    if (!rst_ni) begin
`ifndef VALID_NOT_RESET
      rvalid_o <= 1'b0;
`endif
      {merge_q, loaded_q, word_q, be_q, wdata_q} <= '0;
    end else begin
      rvalid_o <= gnt_o;
      merge_q  <= gnt_o && partial;
      loaded_q <= load;
      if (gnt_o) {word_q, be_q, wdata_q} <= {word, be_i, wdata_i};
    end
endmodule
