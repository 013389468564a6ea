// Shift registers with feedback, and line codes.
module lfsr16 (input clk, input rst, input en, output reg [15:0] state);
  always @(posedge clk)
    if (rst) state <= 16'hACE1;
    else if (en) state <= {state[14:0], state[15] ^ state[13] ^ state[12] ^ state[10]};
endmodule

module seeded_lfsr (input clk, input load, input [7:0] seed, output reg [7:0] value);
  always @(posedge clk) value <= load ? seed : {value[6:0], 1'b0} ^ (value[7] ? 8'h1D : 8'h00);
endmodule

module prbs7_gen (input clk, input rst, output data);
  reg [6:0] taps;
  assign data = taps[6];
  always @(posedge clk) taps <= rst ? 7'h7F : {taps[5:0], taps[6] ^ taps[5]};
endmodule

module prbs7_check (input clk, input rst, input data, output reg error);
  reg [6:0] taps;
  always @(posedge clk) begin
    taps <= {taps[5:0], data};
    error <= !rst && data != (taps[6] ^ taps[5]);
  end
endmodule

module scrambler (input clk, input rst, input valid, input [7:0] data_in, output reg [7:0] data_out);
  reg [6:0] state, next;
  integer i;
  always @* begin
    next = state;
    for (i = 0; i < 8; i = i + 1) begin
      data_out[i] = data_in[i] ^ next[6] ^ next[3];
      next = {next[5:0], data_out[i]};
    end
  end
  always @(posedge clk) state <= rst ? 7'h00 : valid ? next : state;
endmodule

module descrambler (input clk, input rst, input valid, input [7:0] data_in, output reg [7:0] data_out);
  reg [6:0] state, next;
  integer i;
  always @* begin
    next = state;
    for (i = 0; i < 8; i = i + 1) begin
      data_out[i] = data_in[i] ^ next[6] ^ next[3];
      next = {next[5:0], data_in[i]};
    end
  end
  always @(posedge clk) state <= rst ? 7'h00 : valid ? next : state;
endmodule

module whitener (input clk, input rst, input [7:0] plain, output [7:0] white);
  reg [8:0] pn;
  assign white = plain ^ pn[7:0];
  always @(posedge clk) pn <= rst ? 9'h1FF : {pn[0] ^ pn[5], pn[8:1]};
endmodule

module gray_encoder (input [7:0] bin, output [7:0] gray);
  assign gray = bin ^ bin >> 1;
endmodule

module gray_decoder (input [7:0] gray, output [7:0] bin);
  genvar i;
  for (i = 0; i < 8; i = i + 1) begin : bits
    assign bin[i] = ^gray[7:i];
  end
endmodule

module bin2gray (input [4:0] a, output [4:0] y);
  assign y = a ^ a >> 1;
endmodule

// Not the tables of the standard, but as there a word is inverted to keep the line balanced.
module enc_8b10b (input clk, input rst, input [7:0] data, output reg [9:0] code);
  reg positive;
  wire heavy = $countones(data) > 4;
  wire invert = heavy == positive;
  always @(posedge clk) begin
    code <= {invert, !invert, data ^ {8{invert}}};
    positive <= !rst && (heavy ^ invert);
  end
endmodule

module dec_8b10b (input clk, input [9:0] code, output reg [7:0] data, output reg code_err);
  always @(posedge clk) begin
    data <= code[7:0] ^ {8{code[9]}};
    code_err <= code[9] == code[8];
  end
endmodule

module nrzi_tx (input clk, input rst, input data, output reg line);
  always @(posedge clk) line <= rst || (line ^ !data);
endmodule

module nrzi_rx (input clk, input line, output reg data);
  reg last;
  always @(posedge clk) {last, data} <= {line, !(line ^ last)};
endmodule

module uart_tx (input clk, input rst, input start, input [7:0] data, output txd, output busy);
  reg [10:0] frame;
  reg [3:0] left;
  assign busy = left != 0;
  assign txd = !busy || frame[0];
  always @(posedge clk)
    if (rst) left <= 0;
    else if (busy) {frame, left} <= {frame >> 1, left - 4'd1};
    else if (start) {frame, left} <= {1'b1, ^data, data, 1'b0, 4'd11};
endmodule

module uart_rx (input clk, input rst, input rxd, output [7:0] data, output reg valid, output parity_error);
  reg [8:0] frame;
  reg [3:0] left;
  assign data = frame[7:0];
  assign parity_error = valid && ^frame;
  always @(posedge clk) begin
    valid <= !rst && left == 1;
    if (rst) left <= 0;
    else if (left != 0) {frame, left} <= {rxd, frame[8:1], left - 4'd1};
    else if (!rxd) left <= 9;
  end
endmodule
