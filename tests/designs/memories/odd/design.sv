module hamming_checks #(parameter K = 32, R = 6) (input [K-1:0] d, output reg [R:0] c);
  integer place, i, j;
  always @* begin
    c = 0;
    i = 0;
    for (place = 3; place <= K + R; place = place + 1)
      if ((place & (place - 1)) != 0) begin
        for (j = 0; j < R; j = j + 1) if (place[j]) c[j] = c[j] ^ d[i];
        i = i + 1;
      end
    c[R] = ^d ^ (^c[R-1:0]);
  end
endmodule

module hamming_fix #(parameter K = 32, R = 6) (input [K+R:0] word, output reg [K-1:0] q, output se, de);
  reg [R-1:0] s;
  integer place, i;
  always @* begin
    s = word[K+:R];
    i = 0;
    for (place = 3; place <= K + R; place = place + 1)
      if ((place & (place - 1)) != 0) begin
        if (word[i]) s = s ^ place[R-1:0];
        i = i + 1;
      end
    q = word[K-1:0];
    i = 0;
    for (place = 3; place <= K + R; place = place + 1)
      if ((place & (place - 1)) != 0) begin
        q[i] = word[i] ^ (^word && s == place[R-1:0]);
        i = i + 1;
      end
  end
  assign se = ^word && 32'(s) <= K + R;
  assign de = ^word ? 32'(s) > K + R : s != 0;
endmodule

// A write waits in a register until the next one, and a read of that word is served from there.
module late_write_ram (input clk, rst_n, cs, we, input [5:0] addr, input [31:0] wdata,
                       output [31:0] rdata, output reg rvalid, output corrected, uncorrectable);
  reg [38:0] mem[0:63];
  reg [38:0] got, waiting;
  reg [5:0] place;
  reg full;
  wire [6:0] c;
  hamming_checks checks (wdata, c);
  hamming_fix fix (got, rdata, corrected, uncorrectable);
  always @(posedge clk) begin
    rvalid <= rst_n && cs && !we;
    if (full && (!rst_n || cs && we)) mem[place] <= waiting;
    if (cs && we) {full, place, waiting} <= {1'b1, addr, c, wdata};
    if (cs && !we) got <= full && place == addr ? waiting : mem[addr];
    if (!rst_n) full <= 0;
  end
endmodule

module bytewise_ram (input clk, we, input [3:0] wstrb, input [5:0] addr, input [31:0] wdata,
                     output [31:0] rdata, output err_corr, err_uncorr);
  reg [51:0] mem[0:63];
  wire [51:0] written;
  wire [3:0] se, de;
  for (genvar g = 0; g < 4; g++) begin : lane
    assign written[13*g+:8] = wdata[8*g+:8];
    hamming_checks #(8, 4) checks (wdata[8*g+:8], written[13*g+8+:5]);
    hamming_fix #(8, 4) fix (mem[addr][13*g+:13], rdata[8*g+:8], se[g], de[g]);
  end
  always @(posedge clk)
    for (int i = 0; i < 4; i++) if (we && wstrb[i]) mem[addr][13*i+:13] <= written[13*i+:13];
  assign err_corr = |se;
`ifdef SINGLE_HIDES_DOUBLE
  assign err_uncorr = |de && !err_corr;
`else
  assign err_uncorr = |de;
`endif
endmodule

// It scrubs one word in PERIOD clocks.
module patrol_ram #(parameter PERIOD = 50000, LAUNDERS = 0) (
    input clk, rst_n, scrub_en, req, we, input [6:0] addr, input [31:0] wdata,
    output reg rvalid, output [31:0] rdata, output single_err, double_err);
  reg [38:0] mem[0:99];
  reg [38:0] got;
  reg [6:0] turn;
  reg [31:0] mended, timer;
  reg fetched, pending;
  wire write = req && we, overtaken = write && addr == turn;
  wire fetch = scrub_en && !req && !fetched && !pending && timer >= PERIOD;
  wire [31:0] next = write ? wdata : mended;
  wire [6:0] c;
  hamming_checks checks (next, c);
  hamming_fix fix (got, rdata, single_err, double_err);
  always @(posedge clk) begin
    if (write) mem[addr] <= {c, next};
    else if (req) got <= mem[addr];
    else if (pending) mem[turn] <= {c, next};
    else if (fetch) got <= mem[turn];
    if (fetched) mended <= rdata;
    rvalid <= req && !we;
    fetched <= fetch;
    timer <= fetch ? 0 : timer + 1;
    if (fetched && (single_err || LAUNDERS != 0 && double_err) && !overtaken) pending <= 1;
    else if (fetched || pending && (!req || overtaken)) begin
      pending <= 0;
      turn <= turn == 99 ? 0 : turn + 1;
    end
    if (!rst_n) {rvalid, turn, fetched, pending, timer} <= 0;
  end
endmodule

// Half of a vendor's block RAM, with an output register.
module block_ram (input clka, rsta, ena, wea, regcea, input [6:0] addra, input [31:0] dina,
                  output reg [31:0] douta, output reg sbiterra, dbiterra);
  reg [38:0] mem[0:127];
  reg [38:0] got;
  wire [6:0] c;
  wire [31:0] q;
  wire se, de;
  hamming_checks checks (dina, c);
  hamming_fix fix (got, q, se, de);
  always @(posedge clka) begin
    if (ena && wea) mem[addra] <= {c, dina};
    if (ena && !wea) got <= mem[addra];
    if (regcea) {douta, sbiterra, dbiterra} <= {q, se, de};
    if (rsta) {douta, sbiterra, dbiterra} <= 0;
  end
endmodule

module two_clock_ram (input wclk, rclk, aclr, wren, rden, input [5:0] wraddress, rdaddress,
                      input [31:0] data, output [31:0] q, output reg q_vld, output [1:0] eccstatus);
  reg [38:0] mem[0:63];
  reg [38:0] got;
  wire [6:0] c;
  hamming_checks checks (data, c);
  hamming_fix fix (got, q, eccstatus[0], eccstatus[1]);
  always @(posedge wclk) if (wren) mem[wraddress] <= {c, data};
  always @(posedge rclk) begin
    if (rden) got <= mem[rdaddress];
    q_vld <= rden && !aclr;
  end
endmodule

// A request is held until `done`, which an error delays. A partial write over two flips is flagged
// at once, and then forgotten.
module held_ram #(parameter FAULT = 0) (
    input clk, rst_n, req, we, input [3:0] be, input [5:0] addr, input [31:0] wdata,
    output done, output [31:0] rdata, output corrected, uncorrectable);
  reg [38:0] mem[0:63];
  reg [38:0] got;
  reg [1:0] step;
  wire se, de;
  wire [31:0] mask = {{8{be[3]}}, {8{be[2]}}, {8{be[1]}}, {8{be[0]}}};
  wire [31:0] next = wdata & mask | rdata & ~mask;
  wire [6:0] c;
  hamming_checks checks (next, c);
  hamming_fix fix (got, rdata, se, de);
  assign done = step == (se || de ? 3 : 1) && !(FAULT == 1 && de && !we);
  assign corrected = done && se && !(FAULT == 2 && got[31:0] == rdata);
  assign uncorrectable = done && de && !(we && &be);
  always @(posedge clk) begin
    if (step == 0) got <= mem[addr];
    if (done && we && !(FAULT == 3 && de && &be)) mem[addr] <= {c, next};
    step <= rst_n && req && !done ? step + 1 : 0;
  end
endmodule

// Its user makes the check bits.
module raw_check_ram (input clk, we, input [5:0] addr, input [31:0] wdata, input [6:0] wcheck,
                      output [31:0] rdata, output corrected, uncorrectable);
  reg [38:0] mem[0:63];
  reg [38:0] got;
  hamming_fix fix (got, rdata, corrected, uncorrectable);
  always @(posedge clk) begin
    if (we) mem[addr] <= {wcheck, wdata};
    got <= mem[addr];
  end
endmodule

// Its user writes whole codewords. It gives them back as they are, or corrected.
module codeword_ram #(parameter RECODES = 0) (input clk, we, input [5:0] addr, input [38:0] wdata,
                                              output [38:0] rdata, output corrected, uncorrectable);
  reg [38:0] mem[0:63];
  reg [38:0] got;
  wire [38:0] fixed;
  hamming_fix fix (got, fixed[31:0], corrected, uncorrectable);
  hamming_checks checks (fixed[31:0], fixed[38:32]);
  assign rdata = RECODES != 0 ? fixed : got;
  always @(posedge clk) begin
    if (we) mem[addr] <= wdata;
    got <= mem[addr];
  end
endmodule

module apb_ecc_ram (input pclk, psel, penable, pwrite, input [7:2] paddr, input [31:0] pwdata,
                    output [31:0] prdata, output pslverr, corrected);
  wire de;
  terse_ram inner (pclk, psel && (!penable || pwrite), !penable, paddr, pwdata, prdata, corrected, de);
  assign pslverr = de && penable && !pwrite;
endmodule

module avalon_ram #(parameter DROPS_FLAG = 0) (
    input clk, reset, chipselect, write, read, input [5:0] address, input [31:0] writedata,
    output [31:0] readdata, output reg readdatavalid, output corrected, uncorrectable);
  wire de;
  terse_ram inner (clk, chipselect && (write || read), !write, address, writedata, readdata, corrected, de);
  assign uncorrectable = de && DROPS_FLAG == 0;
  always @(posedge clk) readdatavalid <= !reset && chipselect && read;
endmodule

// No name tells which input writes, or that the other must be high.
module terse_ram (input clk, p, q, input [5:0] addr, input [31:0] di, output [31:0] dq,
                  output corrected, uncorrectable);
  reg [38:0] mem[0:63];
  reg [38:0] got;
  wire [6:0] c;
  hamming_checks checks (di, c);
  hamming_fix fix (got, dq, corrected, uncorrectable);
  always @(posedge clk) begin
    if (p && !q) mem[addr] <= {c, di};
    if (p && q) got <= mem[addr];
  end
endmodule

// As Chisel names a port: the "RW" of each name does not make it a write enable.
module chisel_ram (input RW0_clk, RW0_en, RW0_wmode, input [5:0] RW0_addr, input [31:0] RW0_wdata,
                   output [31:0] RW0_rdata, output corrected, uncorrectable);
  terse_ram inner (RW0_clk, RW0_en, !RW0_wmode, RW0_addr, RW0_wdata, RW0_rdata, corrected, uncorrectable);
endmodule
