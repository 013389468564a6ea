// An (8,4) SECDED code, with a decoder whose result register is guarded in four ways. Each has a
// latency of one clock.

module nib_enc (
    input  logic       clk,
    input  logic       rst_n,
    input  logic       in_valid,
    input  logic [3:0] data,
    output logic       out_valid,
    output logic [7:0] code
);
  always @(posedge clk) begin
    out_valid <= rst_n && in_valid;
    code <= {data ^ {4{^data}}, data};
  end
endmodule

// The result is {uncorrectable, corrected, data}.
module nib_solver (
    input  logic [7:0] word,
    output logic [5:0] result
);
  wire [3:0] sum = word[7:4] ^ word[3:0] ^ {4{^word[3:0]}};
  wire [3:0] repair = {sum == 4'b0111, sum == 4'b1011, sum == 4'b1101, sum == 4'b1110};

  assign result = {|sum && ~^sum, ^sum, word[3:0] ^ repair};
endmodule

// GUARD 0: nothing. 1: a parity bit. 2: three copies. 3: three copies, and a voter that lacks a
// term for bit 2.
module nib_dec #(
    parameter int GUARD = 0
) (
    input  logic       clk,
    input  logic       rst_n,
    input  logic       in_valid,
    input  logic [7:0] code,
    output logic       out_valid,
    output logic [3:0] data,
    output logic       corrected,
    output logic       uncorrectable
);
  logic [5:0] solved;
  logic [6:0] next, shown;

  nib_solver solver (.word(code), .result(solved));
  assign next = {rst_n && in_valid, solved};
  assign {out_valid, uncorrectable, corrected, data} = shown;

  if (GUARD == 0) begin : bare
    logic [6:0] r;
    always @(posedge clk) r <= next;
    assign shown = r;
  end else if (GUARD == 1) begin : parity
    logic [6:0] r;
    logic p;
    always @(posedge clk) {p, r} <= {^next, next};
    assign shown = r | {1'b0, ^r != p, 5'b0};
  end else begin : tmr
    localparam logic [6:0] WHOLE = GUARD == 2 ? 7'b1111111 : 7'b1111011;
    logic [6:0] a, b, c;
    always @(posedge clk) {a, b, c} <= {3{next}};
    assign shown = a & b | b & c | a & c & WHOLE;
  end
endmodule
