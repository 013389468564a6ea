// A (16,11) extended Hamming code with ascending ranges, and no port name that tells a role.
/* verilator lint_off LITENDIAN */
module blk7_enc (input wire [0:10] a, output wire [0:15] b);
    wire [0:3] t = {^(a & 11'b11011010101), ^(a & 11'b10110110011),
                    ^(a & 11'b01110001111), ^(a & 11'b00001111111)};
    assign b = {a, t, ^{a, t}};
endmodule
/* verilator lint_on LITENDIAN */
