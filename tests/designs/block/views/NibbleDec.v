module NibbleDec (
    input  [7:0] wordIn,
    output [3:0] dataOut,
    output [3:0] checkOut,
    output [7:0] wordOut,
    output       singleError,  // one of bits 0 to 6 was wrong
    output       parityError,  // the overall parity bit alone was wrong
    output       doubleError,
    output       dataFixed     // the wrong bit was a data bit
);
    wire [3:0] d    = wordIn[3:0];
    wire [2:0] s    = wordIn[6:4] ^ {^(d & 4'b1110), ^(d & 4'b1101), ^(d & 4'b1011)};
    wire       odd  = ^wordIn;
    wire [7:0] flip = {8{odd}} & {s == 0, s == 4, s == 2, s == 1, s == 7, s == 6, s == 5, s == 3};

    assign wordOut = wordIn ^ flip;
    assign {checkOut, dataOut} = wordOut;
    assign singleError = |flip[6:0];
    assign parityError = flip[7];
    assign doubleError = !odd && s != 0;
    assign dataFixed   = |flip[3:0];
endmodule
