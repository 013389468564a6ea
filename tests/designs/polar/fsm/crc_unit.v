module crc_unit (
    input wire [23:0] message,
    output reg [15:0] remainder
);
  reg [39:0] dividend;
  integer i;

  always @* begin
    dividend = {message, 16'd0};
    for (i = 39; i >= 16; i = i - 1) if (dividend[i]) dividend[i-:17] = dividend[i-:17] ^ 17'h11021;
    remainder = dividend[15:0];
  end

endmodule
