// b: two errors. c: the syndrome. d: the data. e: one error.
/* verilator lint_off LITENDIAN */
module blk7_dec (input wire [0:15] a, output wire b, output wire [0:4] c,
                 output wire [0:10] d, output wire e);
    localparam [0:10] M0 = 11'b11011010101, M1 = 11'b10110110011,
                      M2 = 11'b01110001111, M3 = 11'b00001111111;
    wire [0:10] u = a[0:10];
    wire [0:3] t = a[11:14] ^ {^(u & M0), ^(u & M1), ^(u & M2), ^(u & M3)};

    genvar g;
    generate
        for (g = 0; g < 11; g = g + 1) begin : n
            assign d[g] = u[g] ^ (t == {M0[g], M1[g], M2[g], M3[g]});
        end
    endgenerate
    assign e = ^a;
    assign b = !e && t != 0;
    assign c = {t, e};
endmodule
/* verilator lint_on LITENDIAN */
