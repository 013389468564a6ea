#include "reference/golay.hpp"

#include <map>

#include "catch.hpp"
#include "support/rng.hpp"

namespace eccsim::golay {

TEST_CASE("the Golay reference gives the known answers", "[golay]") {
  const Codec plain(23);
  const Codec extended(24);
  for (const auto& [data, short_word, long_word] : {std::array{0x555U, 0x2AAE86U, 0x555D0DU},
                                                    {0x001, 0x000C75, 0x0018EB},
                                                    {0xD78, 0x6BC407, 0xD7880F}}) {
    CHECK(plain.encode(data) == short_word);
    CHECK(extended.encode(data) == long_word);
  }
  std::map<int, int> weights;
  for (std::uint32_t data = 0; data < 4096; ++data) ++weights[std::popcount(extended.encode(data))];
  CHECK(weights == std::map<int, int>{{0, 1}, {8, 759}, {12, 2576}, {16, 759}, {24, 1}});
}

TEST_CASE("the Golay reference agrees with a search of all codewords", "[golay]") {
  for (const int length : {23, 24}) {
    const Codec codec(length);
    for (std::uint64_t trial = 0; trial < 300; ++trial) {
      const auto rx = static_cast<std::uint32_t>(Rng(4, trial).bits(length));
      std::optional<std::uint32_t> near;
      for (std::uint32_t data = 0; data < 4096; ++data) {
        if (std::popcount(codec.encode(data) ^ rx) <= kRadius) near = data;
      }
      REQUIRE(codec.decode(rx) == near);
      REQUIRE((near || length == 24));  // the 23-bit code is perfect
    }
  }
}

}  // namespace eccsim::golay
