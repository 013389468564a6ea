// No name here says error control. `bug` chooses a fault.
module widen (
    input  logic [ 7:0] a,
    input  logic [ 1:0] bug,
    output logic [11:0] y
);
  logic top;
  assign top = bug == 2 ? |a[7:4] : ^(a & (bug == 1 ? 8'h70 : 8'hF0));
  assign y = {top, ^(a & 8'h8E), ^(a & 8'h6D), ^(a & 8'h5B), a};
endmodule

module narrow (
    input  logic [11:0] a,
    input  logic [ 1:0] bug,
    output logic [ 7:0] y
);
  logic [7:0] r;
  logic [3:0] s;
  assign r = a[7:0];
  assign s = a[11:8] ^ {bug == 3 ? |r[7:4] : ^r[7:4], ^(r & 8'h8E), ^(r & 8'h6D), ^(r & 8'h5B)};
  assign y = r ^ {s == 12, s == 11, s == 10, s == 9, s == 7, s == 6, s == 5, s == 3};
endmodule

module first_set (
    input  logic [15:0] a,
    output logic [ 4:0] y
);
  always_comb begin
    y = '0;
    for (int i = 0; i < 16; i++) if (a[i]) y = {1'b1, 4'(i)};
  end
endmodule

module frame_tx (
    input  logic [7:0] data,
    output logic [9:0] line
);
  assign line = {data, 2'b01};
endmodule

module frame_rx (
    input  logic [9:0] line,
    output logic [7:0] data,
    output logic       error
);
  assign data  = line[9:2];
  assign error = line[1] == line[0];
endmodule
