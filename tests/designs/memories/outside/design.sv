// Extended Hamming code. With zero check bits in, {odd ^ (^syndrome), syndrome} is the encoding.
module wb_secded (
    input  wire [31:0] data,
    input  wire [6:0]  check,
    output wire [5:0]  syndrome,
    output wire        odd,
    output wire [31:0] fixed
);
  // Data bits take the positions that are not powers of two.
  function automatic integer position(input integer n);
    position = n + (n < 1 ? 3 : n < 4 ? 4 : n < 11 ? 5 : n < 26 ? 6 : 7);
  endfunction

  for (genvar r = 0; r < 6; r++) begin : g_row
    wire [31:0] taps;
    for (genvar i = 0; i < 32; i++) begin : g_tap
      assign taps[i] = 1'(position(i) >> r);
    end
    assign syndrome[r] = check[r] ^ (^(data & taps));
  end
  assign odd = ^{check, data};
  for (genvar i = 0; i < 32; i++) begin : g_fix
    assign fixed[i] = data[i] ^ (odd && syndrome == 6'(position(i)));
  end
endmodule

// Classic Wishbone: the master holds its request until the ack. The bank answers a read on the next clock.
module wb_ecc_ctrl (
    input  logic        wb_clk_i,
    input  logic        wb_rst_i,
    input  logic        wb_cyc_i,
    input  logic        wb_stb_i,
    input  logic        wb_we_i,
    input  logic [5:0]  wb_adr_i,
    input  logic [3:0]  wb_sel_i,
    input  logic [31:0] wb_dat_i,
    output logic [31:0] wb_dat_o,
    output logic        wb_ack_o,
    output logic        ecc_corrected_o,
    output logic        ecc_uncorrectable_o,
    input  logic        scrub_en_i,
    output logic        bank_req_o,
    output logic        bank_we_o,
    output logic [5:0]  bank_addr_o,
    output logic [38:0] bank_wdata_o,
    input  logic [38:0] bank_rdata_i
);
  localparam logic [1:0] IDLE = 0, LOADED = 1, STORED = 2, SCRUB = 3;
  logic [1:0] state;
  logic [5:0] scrub_addr, syndrome, parity;
  logic [31:0] merged, unused_fixed;
  logic one, odd;

  wire request = wb_cyc_i && wb_stb_i;
  wire whole = wb_we_i && &wb_sel_i;
  wire start = state == IDLE && request;
  wire probe = state == IDLE && !request && scrub_en_i;
  wire answer = state == LOADED && request;
  wire merge = answer && wb_we_i && |wb_sel_i;
  wire repair = state == SCRUB && one;

  wb_secded u_dec (.data(bank_rdata_i[31:0]), .check(bank_rdata_i[38:32]), .syndrome, .odd(one), .fixed(wb_dat_o));
  wire two = |syndrome && !one;
  assign wb_ack_o = answer || (state == STORED && request);
  assign ecc_corrected_o = answer && one;
  assign ecc_uncorrectable_o = answer && two;

`ifdef MERGE_UNCORRECTED
  wire [31:0] old = bank_rdata_i[31:0];
`else
  wire [31:0] old = wb_dat_o;
`endif
  for (genvar i = 0; i < 4; i++) begin : g_merge
    assign merged[8*i+:8] = wb_sel_i[i] ? wb_dat_i[8*i+:8] : old[8*i+:8];
  end
  wire [31:0] data = state == SCRUB ? wb_dat_o : merged;
  wb_secded u_enc (.data, .check(7'd0), .syndrome(parity), .odd, .fixed(unused_fixed));
  // The bytes kept from a word with two flips cannot be trusted, so the merged word is poisoned.
  assign bank_wdata_o = {odd ^ (^parity), parity ^ {4'd0, {2{merge && two}}}, data};

  assign bank_req_o = !wb_rst_i && (start || probe || merge || repair);
  assign bank_we_o = (start && whole) || merge || repair;
`ifdef SCRUB_WRONG_ADDRESS
  assign bank_addr_o = state == SCRUB ? scrub_addr + 6'd1 : probe ? scrub_addr : wb_adr_i;
`else
  assign bank_addr_o = state == SCRUB || probe ? scrub_addr : wb_adr_i;
`endif

  always_ff @(posedge wb_clk_i)
    if (wb_rst_i) begin
      state <= IDLE;
      scrub_addr <= '0;
    end else begin
      state <= start ? (whole ? STORED : LOADED) : probe ? SCRUB : IDLE;
      if (state == SCRUB) scrub_addr <= scrub_addr + 6'd1;
    end
endmodule
