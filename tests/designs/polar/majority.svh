// Reed's majority-logic decoding of RM(3,6), direction "up". It is unlike both the project's
// decoder and the reference, so the test designs built on it are a third opinion.

// Butterfly stages, for the set bits of `stages` only.
function automatic logic [63:0] partial_butterfly(input logic [63:0] word, input logic [5:0] stages);
  logic [63:0] v = word;
  if (stages[0]) v ^= (v & 64'h5555555555555555) << 1;
  if (stages[1]) v ^= (v & 64'h3333333333333333) << 2;
  if (stages[2]) v ^= (v & 64'h0F0F0F0F0F0F0F0F) << 4;
  if (stages[3]) v ^= (v & 64'h00FF00FF00FF00FF) << 8;
  if (stages[4]) v ^= (v & 64'h0000FFFF0000FFFF) << 16;
  if (stages[5]) v ^= (v & 64'h00000000FFFFFFFF) << 32;
  return v;
endfunction

// Votes on each u[i] whose index has `order` ones, and takes the winners' rows out of `word`.
function automatic logic [63:0] peel(input logic [63:0] word, input int order);
  logic [63:0] rest = word;
  for (int i = 0; i < 64; i++) begin
    if ($countones(i) == order) begin
      logic [63:0] row = partial_butterfly(64'd1 << i, '1);
      if (2 * $countones(partial_butterfly(word, 6'(i)) & row) > $countones(row)) rest ^= row;
    end
  end
  return rest;
endfunction
