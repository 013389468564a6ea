#include "learn/polar/learn.hpp"

#include "catch.hpp"

namespace eccsim::polar {
namespace {

std::uint16_t shift_register_crc(std::uint64_t data, std::uint16_t polynomial, std::uint16_t crc) {
  for (int i = kDataBits - 1; i >= 0; --i) {
    crc = static_cast<std::uint16_t>(crc << 1 ^
                                     ((crc >> 15 ^ (data >> i & 1)) != 0 ? polynomial : 0));
  }
  return crc;
}

template <class Encode>
Learned learn_from(Encode encode) {
  std::vector<std::uint64_t> codewords;
  for (const std::uint32_t data : probe_payloads()) codewords.push_back(encode(data));
  return identify(codewords);
}

// What is said of an encoder that makes this u of its data and the right u.
template <class Spoil>
std::string problem_with_u(Spoil spoil) {
  const Learned learned = learn_from([&](std::uint32_t data) {
    return transform(Direction::up, spoil(build_u(default_code(), data, crc16(data))));
  });
  return learned ? "" : learned.refusal().reason;
}

template <class Crc>
std::string problem_with_crc(Crc crc) {
  const Learned learned = learn_from([&](std::uint32_t data) {
    return transform(Direction::down,
                     build_u(default_code(), data, static_cast<std::uint16_t>(crc(data))));
  });
  return !learned && learned.refusal().cause == Cause::crc ? learned.refusal().reason : "";
}

}  // namespace

TEST_CASE("any positions in any order are learned, in both directions", "[learn]") {
  for (std::uint64_t trial = 0; trial < 40; ++trial) {
    Rng rng(3, trial);
    Code code{.direction = trial % 2 == 0 ? Direction::up : Direction::down};
    const auto positions = positions_of(rng.pattern(kLength, kInfoBits));
    std::copy(positions.begin(), positions.end(), code.info_pos.begin());
    for (int k = 1; k < kInfoBits; ++k)
      std::swap(code.info_pos.at(k), code.info_pos.at(rng.between(0, k)));
    CHECK(*learn_from([&](std::uint32_t data) {
      return transform(code.direction, build_u(code, data, crc16(data)));
    }) == code);
  }
}

TEST_CASE("a wrong CRC is named by its parameter", "[learn]") {
  using Data = std::uint32_t;
  CHECK_CONTAINS(problem_with_crc([](Data d) { return shift_register_crc(d, 0x1021, 0xFFFF); }),
                 "initial value is FFFF");
  CHECK_CONTAINS(problem_with_crc([](Data d) { return shift_register_crc(d, 0x1021, 0x1234); }),
                 "initial value 1234");
  CHECK_CONTAINS(problem_with_crc([](Data d) { return ~crc16(d); }), "final XOR of FFFF");
  CHECK_CONTAINS(problem_with_crc([](Data d) { return shift_register_crc(d, 0x8005, 0); }),
                 "polynomial 8005");
  CHECK_CONTAINS(problem_with_crc([](Data d) { return shift_register_crc(d, 0x8408, 0); }),
                 "polynomial 8408");
  CHECK_CONTAINS(
      problem_with_crc([](Data d) { return shift_register_crc(reflect(d, 24), 0x1021, 0); }),
      "reflection");
  CHECK_CONTAINS(problem_with_crc([](Data d) {
                   return shift_register_crc(
                       reflect(d >> 16, 8) << 16 | reflect(d >> 8, 8) << 8 | reflect(d, 8), 0x1021,
                       0);
                 }),
                 "input reflection");
  CHECK_CONTAINS(problem_with_crc([](Data) { return 0; }), "wrong CRC");
}

TEST_CASE("other faults of an encoder are named", "[learn]") {
  using Word = std::uint64_t;
  CHECK_CONTAINS(problem_with_u([](Word u) { return u & ~bit(2); }), "data bit 23 is missing");
  CHECK_CONTAINS(problem_with_u([](Word u) { return u & ~bit(56); }), "CRC bit 0 is missing");
  CHECK_CONTAINS(problem_with_u([](Word u) { return u | (u >> 2 & 1); }),
                 "data bit 23 is at positions 0 and 2");
  CHECK_CONTAINS(problem_with_u([](Word u) { return u | bit(63); }), "bit 63 set");
  CHECK_CONTAINS(problem_with_u([](Word u) { return u | (u >> 2 & u >> 3 & 1); }), "non-linear");
  CHECK_CONTAINS(problem_with_u([](Word u) { return transform(Direction::up, u); }),
                 "neither direction");
  CHECK_CONTAINS(problem_with_u([](Word) { return Word{0}; }), "does not depend");
}

TEST_CASE("a weak position is named", "[learn]") {
  Code code = default_code();
  CHECK_FALSE(check_distance(code).cause);
  code.info_pos[0] = 15;
  CHECK(check_distance(code).message ==
        "dmin is 4, not 8: with direction up, the weak positions are 15");
  code.info_pos[0] = 3;
  CHECK_CONTAINS(check_partition(code).message, "repeated");
}

}  // namespace eccsim::polar
