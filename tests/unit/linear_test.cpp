#include "reference/linear.hpp"

#include <bitset>

#include "analysis/distance.hpp"
#include "catch.hpp"
#include "reference/golay.hpp"
#include "support/rng.hpp"

namespace eccsim {
namespace {

using Plain = std::bitset<512>;

Plain plain(const Word& word) {
  Plain bits;
  for (const int position : word.positions()) bits.set(position);
  return bits;
}

TEST_CASE("a word computes as a bitset does", "[linear]") {
  Rng rng(1, 0);
  for (int i = 0; i < 500; ++i) {
    const Word a = rng.word(rng.between(1, 256));
    const Word b = rng.word(rng.between(1, 256));
    const int shift = rng.between(0, 200);
    CHECK(plain(a ^ b) == (plain(a) ^ plain(b)));
    CHECK(plain(a & b) == (plain(a) & plain(b)));
    CHECK(plain(a | b) == (plain(a) | plain(b)));
    CHECK(plain(a << shift) == plain(a) << shift);
    CHECK(plain(a >> shift) == plain(a) >> shift);
    CHECK(a.weight() == static_cast<int>(plain(a).count()));
    CHECK((a ^ b ^ b) == a);
  }
}

TEST_CASE("nothing is truncated silently", "[linear]") {
  CHECK_THROWS_AS(Word::unit(64).narrow(), std::out_of_range);
  CHECK_THROWS_AS(linear::Code({Word::unit(7)}, 7), std::invalid_argument);
  CHECK_THROWS_AS(linear::Code({3}, 2).encode(2), std::invalid_argument);
}

TEST_CASE("the linear code gives the textbook Hamming(7,4) words", "[linear]") {
  // Written p1 p2 d1 p3 d2 d3 d4, with d1 the highest data bit.
  const linear::Code code({0b1101001, 0b0101010, 0b1001100, 0b1110000}, 7);
  CHECK(code.encode(0b1011) == 0b0110011);
  CHECK(code.encode(0b1111) == 0b1111111);
  CHECK(analysis::distance_of(code).value == 3);
  for (int position = 0; position < 7; ++position)
    CHECK(code.locate(Word(0b0110011) ^ Word::unit(position), 1) == Word::unit(position));
}

TEST_CASE("the Golay codes have their published distances", "[linear]") {
  for (const auto& [length, distance] : {std::pair{23, 7}, {24, 8}}) {
    std::vector<Word> rows(golay::kDataBits);
    for (int i = 0; i < golay::kDataBits; ++i) rows[i] = golay::Codec(length).encode(1U << i);
    CHECK(analysis::distance_of({rows, length}).value == distance);
  }
}

TEST_CASE("the distance of a random code is that of its lightest word", "[linear]") {
  for (int seed = 0; seed < 60; ++seed) {
    Rng rng(2, seed);
    const int k = rng.between(1, 9);
    const int symbol_bits = rng.between(1, 3);
    const int n = k + rng.between(1, 14);
    std::vector<Word> rows(k);
    for (Word& row : rows) row = rng.word(n);
    const linear::Code code(rows, n, rng.word(n));
    int lightest = n;
    for (std::uint64_t data = 1; data < bit(k); ++data) {
      const Word word = code.encode(data);
      lightest = std::min(lightest, linear::symbol_weight(word ^ code.offset(), symbol_bits));
      REQUIRE(!code.syndrome(word).any());
      REQUIRE((code.collision() || code.data_of(word) == data));
    }
    CAPTURE(seed);
    const analysis::Distance distance = analysis::distance_of(code, symbol_bits);
    CHECK(distance.value == lightest);
    CHECK(linear::symbol_weight(distance.lightest, symbol_bits) == lightest);
    CHECK(!code.syndrome(distance.lightest ^ code.offset()).any());
  }
}

}  // namespace
}  // namespace eccsim
