#include <set>

#include "catch.hpp"
#include "support/error.hpp"
#include "upset/campaign.hpp"
#include "upset/receiver.hpp"

namespace eccsim::upset {
namespace {

// A bounded-distance decoder, by trying every codeword.
struct BruteForce {
  prove::Receiver receiver;

  [[nodiscard]] bool fits(const Word& error, int prove::Receiver::Lane::*bound) const {
    return std::ranges::all_of(receiver.lanes, [&](const prove::Receiver::Lane& lane) {
      return linear::symbol_weight(error & lane.positions, receiver.symbol_bits) <= lane.*bound;
    });
  }

  [[nodiscard]] bool is_on_link(const Word& flips) const {
    return fits(flips, &prove::Receiver::Lane::detects) &&
           linear::symbol_weight(flips, receiver.symbol_bits) <= receiver.most_errors;
  }

  // The payload 0 was sent.
  [[nodiscard]] std::optional<std::uint64_t> decode(const Word& error) const {
    for (std::uint64_t data = 0; data < bit(receiver.code.data_bits()); ++data) {
      if (fits(receiver.code.encode(data) ^ receiver.code.offset() ^ error,
               &prove::Receiver::Lane::corrects))
        return data;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::pair<Harm, bool> harm_and_acceptance(const Word& error) const {
    Harm worst = Harm::masked;
    bool accepted = false;
    for (std::uint64_t flips = 0; flips < bit(receiver.code.length()); ++flips) {
      if (!is_on_link(flips)) continue;
      const auto data = decode(error ^ flips);
      accepted = accepted || data;
      if (data.value_or(0) != 0) worst = Harm::wrong;
      if (!data && decode(flips)) worst = std::max(worst, Harm::lost);
    }
    return {worst, accepted};
  }
};

TEST_CASE("the fate of a changed codeword is that of brute force", "[upset]") {
  const linear::Code two_lanes({0x007, 0x0F0 << 1 | 0x200}, 10, 0x111);
  const std::vector<prove::Receiver> receivers = {
      {{{0x71, 0xB2, 0xD4, 0xE8}, 8, 0x50}, {{0xFF, 1, 2}}},  // (8,4,4)
      {{{0x0FF, 0xFF0}, 12}, {{0xFFF, 2, 4}}},                // (12,2,8)
      {{{0x3, 0x5}, 3}, {{0x7, 0, 1}}},                       // parity
      {two_lanes, {{0x007, 1, 1}, {0x3E0, 1, 3}}},
      {{{0x155, 0x2AA}, 10}, {{0x3FF, 1, 3}}, 2}};  // five symbols
  std::set<Harm> seen;
  Rng rng(21, 0);
  for (const prove::Receiver& receiver : receivers) {
    BruteForce brute{receiver};
    Word live;
    for (const auto& lane : brute.receiver.lanes) live |= lane.positions;
    for (int& most = brute.receiver.most_errors; most <= 3; ++most) {
      const ReferenceDecoder decoder(brute.receiver, [] {});
      REQUIRE(decoder.most_errors() == most);
      for (int trial = 0; trial < 12; ++trial) {
        const Word error = rng.pattern(live.bit_width(), 1 + trial % 3) & live.narrow();
        const Fate fate = decoder.fate_of(error);
        CAPTURE(live.narrow(), most, error.narrow());
        CHECK(std::pair(fate.outcome, fate.accepted.has_value()) ==
              brute.harm_and_acceptance(error));
        if (fate.misread) {
          CHECK(brute.is_on_link(*fate.misread));
          CHECK(brute.decode(error ^ *fate.misread).value_or(0) != 0);
        }
        seen.insert(fate.outcome);
      }
    }
  }
  CHECK(seen == std::set{Harm::masked, Harm::lost, Harm::wrong});
}

TEST_CASE("flips that mislead the reference decoder by themselves are not tried", "[upset]") {
  const ReferenceDecoder decoder({{{0x71, 0xB2, 0xD4, 0xE8}, 8}, {{0xFF, 1, 4}}, 1, 4}, [] {});
  CHECK(decoder.most_errors() == 2);
  CHECK(decoder.patterns() == 37);
}

TEST_CASE("an upset is named by module, flip-flop and cycle", "[upset]") {
  const Choice choice = parse_choice("dec:lane[1].odd:name[3]:-2");
  CHECK(choice.design == "dec");
  CHECK(choice.flip_flop == "lane[1].odd:name[3]");
  CHECK(choice.cycle == -2);
  for (const char* text : {"", "dec", "dec:1", "dec:q:", "dec:q:1x", "dec:q:99999999999"})
    CHECK_THROWS_AS(parse_choice(text), Error);
}

}  // namespace
}  // namespace eccsim::upset
