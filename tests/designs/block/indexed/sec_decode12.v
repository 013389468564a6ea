// The syndrome is the position of the wrong bit.
module sec_decode12(noisy, word);
input [17:1] noisy;
output [17:1] word;
reg [17:1] word;

reg [4:0] syndrome;
integer i;

always @* begin
  syndrome = 0;
  for (i = 1; i <= 17; i = i + 1)
    syndrome = syndrome ^ (i[4:0] & {5{noisy[i]}});
  word = noisy;
  if (syndrome != 0 && syndrome <= 17)
    word[syndrome] = ~word[syndrome];
end
endmodule
