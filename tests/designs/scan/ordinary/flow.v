// Arbiters, queues and the like.
module rr_arbiter (input clk, input rst, input [3:0] req, output [3:0] gnt);
  reg [3:0] base;
  wire [7:0] twice = {req, req};
  wire [7:0] won = twice & (twice ^ (twice - {4'b0, base}));
  assign gnt = won[3:0] | won[7:4];
  always @(posedge clk) base <= rst ? 4'b1 : |gnt ? {gnt[2:0], gnt[3]} : base;
endmodule

module two_way_pick (input clk, input rst_n, input [1:0] want, output [1:0] sel);
  reg turn;
  assign sel = &want ? {turn, !turn} : want;
  always @(posedge clk) turn <= rst_n && (turn ^ &want);
endmodule

module lowest_set (input [7:0] mask, output [7:0] pick);
  assign pick = mask & (mask ^ (mask - 8'd1));
endmodule

module priority_encoder (input [7:0] lines, output reg [2:0] index, output any);
  integer i;
  assign any = |lines;
  always @* begin
    index = 0;
    for (i = 7; i >= 0; i = i - 1) if (lines[i]) index = i[2:0];
  end
endmodule

module sync_fifo #(parameter W = 8) (
    input clk, input rst, input push, input pop, input [W-1:0] din,
    output [W-1:0] dout, output full, output empty);
  reg [W-1:0] cells[0:3];
  reg [2:0] head, tail;
  assign empty = head == tail;
  assign full = (head ^ tail) == 3'b100;
  assign dout = cells[head[1:0]];
  always @(posedge clk) begin
    if (push && !full) cells[tail[1:0]] <= din;
    tail <= rst ? 3'd0 : tail + {2'b0, push && !full};
    head <= rst ? 3'd0 : head + {2'b0, pop && !empty};
  end
endmodule

module stream_buffer (
    input clk, input rst, input in_valid, output in_ready, input [7:0] in_data,
    output out_valid, input out_ready, output [7:0] out_data);
  reg [7:0] cells[0:1];
  reg [1:0] head, tail;
  assign out_valid = head != tail;
  assign in_ready = (head ^ tail) != 2'b10;
  assign out_data = cells[head[0]];
  always @(posedge clk) begin
    if (in_valid && in_ready) cells[tail[0]] <= in_data;
    tail <= rst ? 2'd0 : tail + {1'b0, in_valid && in_ready};
    head <= rst ? 2'd0 : head + {1'b0, out_valid && out_ready};
  end
endmodule

module pulse_sync (input src_clk, input dst_clk, input rst, input pulse_in, output pulse_out);
  reg toggle;
  reg [2:0] seen;
  always @(posedge src_clk) toggle <= !rst && (toggle ^ pulse_in);
  always @(posedge dst_clk) seen <= {seen[1:0], toggle};
  assign pulse_out = seen[2] ^ seen[1];
endmodule

module edge_detect (input clk, input [3:0] level, output [3:0] changed);
  reg [3:0] last;
  always @(posedge clk) last <= level;
  assign changed = last ^ level;
endmodule

module ripple_adder (input [7:0] a, input [7:0] b, output reg [8:0] sum);
  integer i;
  always @* begin
    sum = 0;
    for (i = 0; i < 8; i = i + 1)
      sum[i+:2] = {a[i] & b[i] | sum[i] & (a[i] ^ b[i]), a[i] ^ b[i] ^ sum[i]};
  end
endmodule

module tiny_alu (input [1:0] op, input [7:0] a, input [7:0] b, output [7:0] y, output zero);
  assign y = op == 0 ? a + b : op == 1 ? a - b : op == 2 ? a & b : a ^ b;
  assign zero = y == 0;
endmodule

module op_decoder (input [2:0] opcode, output [7:0] control);
  assign control = 8'b1 << opcode;
endmodule
