#include "analysis/analysis.hpp"

#include <fmt/format.h>

#include <cmath>

#include "analysis/channel.hpp"
#include "catch.hpp"
#include "reference/crc.hpp"
#include "reference/golay.hpp"
#include "support/rng.hpp"

namespace eccsim::analysis {
namespace {

Count count_of(std::uint64_t number) { return {std::to_string(number)}; }

bool is_close(long double got, long double wanted, long double tolerance = 1e-9L) {
  return std::abs(got - wanted) <= tolerance * wanted;
}

}  // namespace

TEST_CASE("a CRC's counts are those of trying every error", "[analysis]") {
  for (std::uint64_t trial = 0; trial < 12; ++trial) {
    Rng rng(21, trial);
    const int degree = rng.between(1, 6);
    const int length = degree + rng.between(1, 7);
    const std::uint64_t generator = bit(degree) | rng.bits(degree) | 1;
    std::map<int, std::uint64_t> by_weight;
    std::map<int, std::array<std::uint64_t, 2>> by_span;
    for (std::uint64_t error = 1; error < bit(length); ++error) {
      const int unseen = crc::remainder(error, generator) == 0 ? 1 : 0;
      by_weight[std::popcount(error)] += unseen;
      auto& [patterns, undetected] =
          by_span[64 - std::countl_zero(error) - std::countr_zero(error)];
      ++patterns;
      undetected += unseen;
    }
    const Analysis exact = analyze_crc(fmt::format("{:b}", generator), length - degree);
    for (int n = 1; n <= length; ++n) {
      REQUIRE(exact.by_flips.at(n).wrong == count_of(by_weight[n]));
      REQUIRE(exact.bursts.at(n).patterns == count_of(by_span[n][0]));
      REQUIRE(exact.bursts.at(n).undetected == count_of(by_span[n][1]));
    }
    REQUIRE(crc::remainder(exact.fooling.value().flips.narrow(), generator) == 0);
  }
}

TEST_CASE("long and wide CRCs have their known weights", "[analysis]") {
  // The Hamming code of length n has n(n-1)/6 words of weight 3 and n(n-1)(n-3)/24 of weight 4.
  const Analysis hamming = analyze_crc("10000011", 120);
  CHECK(hamming.weights.at(3) == count_of(127 * 126 / 6));
  CHECK(hamming.weights.at(4) == count_of(127 * 126 * 124 / 24));
  CHECK(hamming.weights.at(127) == count_of(1));
  CHECK(is_close(hamming.on_bsc(0.5L).wrong, 1.0L / 128));
  // x^64 + 1 sends a short message twice.
  const Analysis twice = analyze_crc("1" + std::string(63, '0') + "1", 3);
  CHECK(twice.weights == std::map<int, Count>{{0, {"1"}}, {2, {"3"}}, {4, {"3"}}, {6, {"1"}}});
  // This one divides x^33 + 1, x^66 + 1 and x^99 + 1, which have 99, 66 and 33 places.
  CHECK(analyze_crc(std::string(33, '1'), 100).weights == std::map<int, Count>{{2, {"198"}}});
  CHECK_REFUSED(analyze_crc(std::string(66, '1'), 100), "past the limit");
}

TEST_CASE("the fates of Golay patterns are those that the decoder gives", "[analysis]") {
  const golay::Codec codec;
  std::vector<Word> rows(golay::kDataBits);
  for (int i = 0; i < golay::kDataBits; ++i) rows[i] = codec.encode(1U << i);
  const Analysis exact = analyze_linear({rows, 24}, 3);
  for (int flips = 1; flips <= 7; ++flips) {
    std::array<std::uint64_t, 3> counts{};
    for (std::uint64_t error = low_bits(flips); error < bit(24); error = next_pattern(error)) {
      const auto data = codec.decode(static_cast<std::uint32_t>(error));
      ++counts.at(!data ? 1 : (*data == 0 ? 0 : 2));
    }
    CHECK(exact.by_flips.at(flips).corrected == count_of(counts[0]));
    CHECK(exact.by_flips.at(flips).rejected == count_of(counts[1]));
    CHECK(exact.by_flips.at(flips).wrong == count_of(counts[2]));
  }
  const Probabilities tiny = exact.on_bsc(1e-100L);
  CHECK(is_close(tiny.wrong, 42504e-500L));
  const Probabilities chance = exact.on_bsc(0.1L);
  CHECK(is_close(chance.correct + chance.reject + chance.wrong, 1));
  CHECK(is_close(Channel::symmetric(0.1).beyond(3, 24), chance.reject + chance.wrong));
}

TEST_CASE("a burst channel has the mean that it was given", "[analysis]") {
  const Channel channel = Channel::bursty(0.05, 0.01, 0.5, 6);
  std::uint64_t flips = 0;
  for (std::uint64_t frame = 0; frame < 20'000; ++frame) {
    Rng rng(8, frame);
    flips += channel.flips(rng, 64).weight();
  }
  CHECK(is_close(flips, 0.05L * 64 * 20'000, 0.04L));
  CHECK(is_close(channel.beyond(0, 1), 0.05L));
}

TEST_CASE("intervals and noise have their textbook values", "[analysis]") {
  const Rate rate = measured_rate(81, 263);
  CHECK(is_close(rate.low, 0.2553L, 1e-3L));
  CHECK(is_close(rate.high, 0.3662L, 1e-3L));
  CHECK(measured_rate(0, 20).low == 0);
  CHECK(is_close(awgn_flip_probability(0, 1), 0.0786496L, 1e-5L));
}

}  // namespace eccsim::analysis
