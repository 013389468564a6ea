// The textbook Hamming code, with positions counted from 1.
module sec_encode12(x, word);
input [12:1] x;
output [17:1] word;

`ifdef SELF_XOR
wire p1 = x[1]^x[1]^x[2]^x[4]^x[5]^x[7]^x[9]^x[11]^x[12];
`else
wire p1 = x[1]^x[2]^x[4]^x[5]^x[7]^x[9]^x[11]^x[12];
`endif
wire p2 = x[1]^x[3]^x[4]^x[6]^x[7]^x[10]^x[11];
wire p4 = ^{x[4:2], x[11:8]};
wire p8 = ^x[11:5];
wire p16 = x[12];

assign word = {x[12], p16, x[11:5], p8, x[4:2], p4, x[1], p2, p1};
endmodule
