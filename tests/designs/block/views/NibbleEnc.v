// An (8,4) extended Hamming code, given as data, as check bits and as the whole word.
module NibbleEnc (
    input  [3:0] dataIn,
    output [3:0] dataOut,
    output [3:0] checkOut,
    output [7:0] wordOut
);
    wire [2:0] h = {^(dataIn & 4'b1110), ^(dataIn & 4'b1101), ^(dataIn & 4'b1011)};

    assign dataOut  = dataIn;
    assign checkOut = {^{h, dataIn}, h};
    assign wordOut  = {checkOut, dataOut};
endmodule
