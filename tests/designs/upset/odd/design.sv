// A word with a parity bit. The decoder has three copies of its result register, and is right
// without an upset. Each KIND adds something that a few simulated upsets would miss.

module wp_enc (
    input  logic [31:0] d,
    output logic [32:0] cw
);
  assign cw = {^d, d};
endmodule

module wp_dec #(
    parameter int KIND = 0
) (
    input  logic        ck,
    input  logic        rst,
    input  logic [32:0] cw,
    output logic [31:0] d,
    output logic        err
);
  logic [32:0] x0, x1, x2, voted, spoil;
  logic refuse;

  always_ff @(posedge ck) {x0, x1, x2} <= {3{^cw, cw[31:0]}};
  assign voted = x0 & x1 | x1 & x2 | x0 & x2;
  assign {err, d} = (voted ^ spoil) | {refuse, 32'b0};

  if (KIND == 1) begin : rare
    // For one payload, the voter takes bit 7 from the first copy alone.
    assign spoil  = x1[31:0] == 32'hC0FFEE42 ? (voted ^ x0) & 33'h80 : '0;
    assign refuse = rst && x0[0] != x1[0];
  end else if (KIND == 2) begin : sticky
    // Once the copies have differed, it rejects every word.
    logic broken;
    always_ff @(posedge ck) broken <= !rst && (broken || x0[0] != x1[0]);
    assign spoil  = '0;
    assign refuse = broken;
  end else if (KIND == 3) begin : late
    // The counter stays 0 unless it is upset. It then spoils a word, 23 or more cycles later.
    logic [5:0] fuse;
    always_ff @(posedge ck) fuse <= rst || fuse == 0 ? '0 : fuse + 1'b1;
    assign spoil  = {32'b0, fuse == 6'd55};
    assign refuse = 1'b0;
  end else if (KIND == 4) begin : open
    // Synthesis may do as it likes where the copies differ.
    assign spoil  = {32'b0, x0[3] == x2[3] ? 1'b0 : 1'bx};
    assign refuse = rst && x0[0] != x1[0];
  end else if (KIND == 5) begin : falling
    logic seen;
    always_ff @(negedge ck) seen <= rst;
    assign spoil  = '0;
    assign refuse = seen && x0[0] != x1[0];
  end else if (KIND == 6) begin : counting
    // The voter is wrong only in a state that takes 200 cycles to reach.
    logic [7:0] age;
    always_ff @(posedge ck) age <= rst ? '0 : age + 1'b1;
    assign spoil  = age == 8'd200 ? (voted ^ x0) & 33'h1 : '0;
    assign refuse = 1'b0;
  end else begin : sound
    assign spoil  = '0;
    assign refuse = rst && x0[0] != x1[0];
  end
endmodule

// Beside its result it has two logs of the words, of 2 and of DEPTH words.
module wp_logging_dec #(
    parameter int DEPTH = 256
) (
    input  logic                     ck,
    input  logic [             32:0] cw,
    input  logic [$clog2(DEPTH)-1:0] log_addr,
    output logic [             31:0] d,
    output logic                     err,
    output logic [             19:0] log_q
);
  logic [16:0] big[DEPTH];
  logic [2:0] tiny[2];

  assign {err, d} = {^cw, cw[31:0]};

  always_ff @(posedge ck) begin
    big[log_addr] <= cw[16:0];
    tiny[log_addr[0]] <= cw[2:0];
  end
  assign log_q = {tiny[log_addr[0]], big[log_addr]};
endmodule

// Both jobs, for one byte.
module wp_codec (
    input  logic       ck,
    input  logic [7:0] tx_byte,
    output logic [8:0] tx,
    input  logic [8:0] rx,
    output logic [7:0] rx_byte,
    output logic       rx_bad
);
  always_ff @(posedge ck) begin
    tx <= {^tx_byte, tx_byte};
    {rx_bad, rx_byte} <= {^rx, rx[7:0]};
  end
endmodule
