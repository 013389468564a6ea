// BCH(155,128), t = 3, over GF(512), polynomial 0x211. Sixteen data bytes, then 27 parity bits in four bytes,
// top bit first and padded low with zeros.

module nand_encoder (
  input clk, rst,
  input wr_valid, output wr_ready, input [7:0] wr_data,
  output reg page_valid, input page_ready, output reg [7:0] page_data, output reg page_last
);
  // The product of the minimal polynomials of alpha, alpha^3 and alpha^5, without its top term.
  localparam [26:0] GENERATOR = 27'h5612b79;
  function automatic [26:0] divide(input [26:0] fp, input [7:0] fd);
    integer fi;
    begin
      divide = fp;
      for (fi = 7; fi >= 0; fi = fi - 1)
        divide = (divide << 1) ^ (divide[26] != fd[fi] ? GENERATOR : 27'd0);
    end
  endfunction
  reg [26:0] parity;
  reg [4:0] beat;
  wire room = !page_valid || page_ready;
  assign wr_ready = !rst && room && beat < 16;
  always @(posedge clk)
    if (rst) {page_valid, parity, beat} <= 0;
    else if (room) begin
      page_valid <= wr_valid || beat >= 16;
      page_last <= beat == 19;
      if (beat >= 16) begin
        page_data <= parity[26:19];
        parity <= parity << 8;
        beat <= beat == 19 ? 0 : beat + 1;
      end else if (wr_valid) begin
        page_data <= wr_data;
        parity <= divide(parity, wr_data);
`ifdef RARE_BYTE
        if (beat == 11 && wr_data == 8'hff) parity <= divide(parity, 8'hfe);
`endif
        beat <= beat + 1;
      end
    end
endmodule

// Ignores the padding. Sends the data alone, with the flags on every beat.
module nand_decoder (
  input clk, rst,
  input page_valid, output page_ready, input [7:0] page_data,
  output rd_valid, input rd_ready, output [7:0] rd_data, output rd_last,
  output uncorrectable, output [1:0] bitflips
);
  function automatic [8:0] mul(input [8:0] fa, input [8:0] fb);
    integer fi;
    begin
      mul = 0;
      for (fi = 8; fi >= 0; fi = fi - 1)
        mul = (mul << 1) ^ (mul[8] ? 9'h11 : 9'h0) ^ (fb[fi] ? fa : 9'h0);
    end
  endfunction
  function automatic [8:0] alpha(input integer fe);
    integer fi;
    begin
      alpha = 1;
      for (fi = 0; fi < fe % 511; fi = fi + 1)
        alpha = mul(alpha, 2);
    end
  endfunction
  function automatic [8:0] up(input [8:0] fa);
    up = (fa << 1) ^ (fa[8] ? 9'h11 : 9'h0);
  endfunction
  function automatic [26:0] absorb(input [26:0] fs, input [7:0] fd, input padded);
    integer fi;
    begin
      absorb = fs;
      for (fi = 7; fi >= 0; fi = fi - 1)
        if (!padded || fi >= 5)
          absorb = {up(up(up(up(up(absorb[26:18]))))), up(up(up(absorb[17:9]))), up(absorb[8:0])} ^ {3{8'd0, fd[fi]}};
    end
  endfunction
  // Eight steps of the Chien search: the roots, above the terms for the next byte.
  function automatic [34:0] chien(input [26:0] ft, input [8:0] f0);
    integer fi;
    begin
      chien = {8'd0, ft};
      for (fi = 7; fi >= 0; fi = fi - 1) begin
        chien[27+fi] = (chien[26:18] ^ chien[17:9] ^ chien[8:0]) == f0;
        chien[26:0] = {up(up(up(chien[26:18]))), up(up(chien[17:9])), up(chien[8:0])};
      end
    end
  endfunction
  function automatic [1:0] ones(input [7:0] fd);
    integer fi;
    begin
      ones = 0;
      for (fi = 0; fi < 8; fi = fi + 1) ones = ones + {1'b0, fd[fi]};
    end
  endfunction
  localparam [2:0] RECEIVE = 0, MINORS = 1, LOCATOR = 2, ALIGN = 3, SEARCH = 4, SEND = 5;
  localparam [8:0] Z1 = alpha(511 - 154), Z2 = mul(Z1, Z1), Z3 = mul(Z2, Z1);
  reg [7:0] page [0:15];
  reg [2:0] state;
  reg [4:0] beat;
  reg [8:0] s1, s3, s5, d, e, t0, t1, t2, t3;
  reg [1:0] roots, counted;
  reg [1:0] degree;
  wire [34:0] next = chien({t3, t2, t1}, t0);
`ifdef PADDING_ROOT
  wire [7:0] flips = next[34:27];
`elsif LAST_BIT
  wire [7:0] flips = next[34:27] & (beat == 19 ? 8'hc0 : 8'hff);
`else
  wire [7:0] flips = next[34:27] & (beat == 19 ? 8'he0 : 8'hff);
`endif
`ifdef LONG_STALL
  reg [5:0] waited;
  always @(posedge clk) waited <= rd_valid && !rd_ready ? waited + 1 : 0;
  wire advance = rd_ready || waited == 63;
`else
  wire advance = rd_ready;
`endif
  assign page_ready = !rst && state == RECEIVE;
  assign rd_valid = state == SEND;
  assign rd_data = page[beat[3:0]];
  assign rd_last = beat == 15;
  assign uncorrectable = roots != degree;
  assign bitflips = uncorrectable ? 0 : counted;
  always @(posedge clk)
    if (rst) {state, beat, s1, s3, s5} <= 0;
    else case (state)
      RECEIVE: if (page_valid) begin
        if (beat < 16) page[beat[3:0]] <= page_data;
        {s5, s3, s1} <= absorb({s5, s3, s1}, page_data, beat == 19);
        beat <= beat + 1;
        if (beat == 19) {state, beat} <= {MINORS, 5'd0};
      end
      MINORS: {state, d, e} <= {LOCATOR, mul(mul(s1, s1), s1) ^ s3, mul(mul(s1, s1), s3) ^ s5};
      LOCATOR: begin
        // d is zero for no pattern of two or three errors. If e is not zero too, no locator exists.
        if (d == 0) {t3, t2, t1, t0} <= {18'd0, e == 0 ? s1 : 9'd0, 9'd1};
        else {t3, t2, t1, t0} <= {mul(d, d) ^ mul(s1, e), e, mul(s1, d), d};
        state <= ALIGN;
      end
      ALIGN: begin
        degree <= t3 != 0 ? 3 : e != 0 ? 2 : t1 != 0 ? 1 : 0;
        {t3, t2, t1} <= {mul(t3, Z3), mul(t2, Z2), mul(t1, Z1)};
        {state, roots, counted} <= {SEARCH, 4'd0};
`ifdef ZERO_SYNDROME
        if (s1 == 0) {state, degree} <= {SEND, 2'd0};
`endif
      end
      SEARCH: begin
        if (beat < 16) page[beat[3:0]] <= page[beat[3:0]] ^ flips;
        {t3, t2, t1} <= next[26:0];
        roots <= roots + ones(flips);
`ifdef COUNT_SKIPS_LAST_BYTE
        if (beat != 19) counted <= counted + ones(flips);
`else
        counted <= counted + ones(flips);
`endif
        beat <= beat + 1;
        if (beat == 19) {state, beat} <= {SEND, 5'd0};
      end
      default: if (advance) begin
        beat <= beat + 1;
        if (rd_last) {state, beat, s1, s3, s5} <= 0;
      end
    endcase
endmodule
