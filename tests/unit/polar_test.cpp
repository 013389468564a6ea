#include "reference/polar.hpp"

#include <algorithm>

#include "catch.hpp"
#include "support/rng.hpp"

namespace eccsim::polar {

TEST_CASE("the polar reference gives the known answers", "[polar]") {
  const Codec codec;
  CHECK(crc16(0xABCDEF) == 0x21A4);
  CHECK(build_u(codec.code(), 0xABCDEF, 0x21A4) == 0x00041304173D4F54);
  CHECK(transform(Direction::up, 0x00041304173D4F54) == 0x0A174430AF172DFC);
  CHECK(codec.encode(0xABCDEF) == 0x0A174430AF172DFC);
  CHECK(frozen_positions(codec.code()) == std::array{0,  1,  15, 23, 27, 29, 30, 31,
                                                     39, 43, 45, 46, 47, 51, 53, 54,
                                                     55, 57, 58, 59, 60, 61, 62, 63});
  for (const auto& [position, syndrome] : {std::pair{0, 0xFFFFFFU},
                                           {1, 0xAB77BE},
                                           {2, 0xCDBBDC},
                                           {3, 0x89339C},
                                           {32, 0xFFFF00},
                                           {63, 0x800000}}) {
    CHECK(codec.fields(bit(position)).syndrome == syndrome);
  }
}

TEST_CASE("the wrong direction drops dmin from 8 to 2", "[polar]") {
  Code code = default_code();
  CHECK(dmin(code) == 8);
  code.direction = Direction::down;
  CHECK(dmin(code) == 2);
  // Several codewords are then within 3 of any word, and none may be chosen.
  const Codec weak(code);
  CHECK_FALSE(weak.decode(weak.encode(0xABCDEF)).valid);
}

TEST_CASE("exactly 43,745 syndromes are correctable", "[polar]") {
  const Codec codec;
  int correctable = 0;
  for (std::uint32_t syndrome = 0; syndrome < bit(kFrozenBits); ++syndrome)
    correctable += codec.locate(syndrome) ? 1 : 0;
  CHECK(correctable == 43745);
}

TEST_CASE("any shuffled code corrects 3 flips and rejects 4", "[polar]") {
  for (const Direction direction : {Direction::up, Direction::down}) {
    Rng rng(11, static_cast<std::uint64_t>(direction));
    Code code{direction, default_code().info_pos};
    for (int& position : code.info_pos) position ^= direction == Direction::down ? 63 : 0;
    for (int k = 1; k < kInfoBits; ++k)
      std::swap(code.info_pos.at(k), code.info_pos.at(rng.between(0, k)));
    const Codec codec(code);
    for (int trial = 0; trial < 2000; ++trial) {
      const auto data = static_cast<std::uint32_t>(rng.bits(kDataBits));
      const std::uint64_t u = build_u(code, data, crc16(data));
      REQUIRE(transform(direction, codec.encode(data)) == u);
      const int flips = trial % 5;
      const Decoded expected = flips <= kRadius ? Decoded{true, data} : Decoded{};
      REQUIRE(codec.decode(codec.encode(data) ^ rng.pattern(kLength, flips)) == expected);
    }
  }
}

TEST_CASE("a polar codeword with a wrong CRC is rejected", "[polar]") {
  const Codec codec;
  for (int k = 0; k < kCrcBits; ++k) {
    const auto crc = static_cast<std::uint16_t>(0x21A4 ^ bit(k));
    CHECK_FALSE(codec.decode(transform(Direction::up, build_u(codec.code(), 0xABCDEF, crc))).valid);
  }
}

TEST_CASE("tables that are no partition are refused", "[polar]") {
  Code code = default_code();
  code.info_pos[5] = 2;
  CHECK_REFUSED(Codec(code), "position 2 is repeated");
  code.info_pos[5] = 64;
  CHECK_REFUSED(Codec(code), "outside 0..63");
}

}  // namespace eccsim::polar
