#include "reference/crc.hpp"

#include <fmt/format.h>

#include "catch.hpp"
#include "support/rng.hpp"

namespace eccsim::crc {

TEST_CASE("CRC(7,4) gives the published table", "[crc]") {
  constexpr std::array<std::uint64_t, 16> kTable = {
      0b0000000, 0b0001011, 0b0010110, 0b0011101, 0b0100111, 0b0101100, 0b0110001, 0b0111010,
      0b1000101, 0b1001110, 0b1010011, 0b1011000, 0b1100010, 0b1101001, 0b1110100, 0b1111111};
  for (std::uint64_t data = 0; data < kTable.size(); ++data)
    CHECK(encode(data, 0b1011) == kTable.at(data));
  CHECK(remainder(0b1000001, 0b1011) == 0b100);
  CHECK(remainder(0b0101100, 0b1011) == 0);
}

TEST_CASE("catalogue models give their check values", "[crc]") {
  const auto check_value = [](const Model& model) {
    Register crc(model);
    crc.add_bytes("123456789");
    return crc.value();
  };
  CHECK(check_value({16, 0x1021, 0, false, false, 0}) == 0x31C3);
  CHECK(check_value({16, 0x1021, 0xFFFF, false, false, 0}) == 0x29B1);
  CHECK(check_value({16, 0x1021, 0xB2AA, true, true, 0}) == 0x63D0);
  CHECK(check_value({24, 0x65B, 0x555555, true, true, 0}) == 0xC25A56);
  CHECK(check_value({12, 0x80F, 0, false, true, 0}) == 0xDAF);
  CHECK_REFUSED(Register({82}), "1 to 64 bits");
  CHECK_REFUSED(Register({8, 0x107}), "must fit");
}

TEST_CASE("the three ways to divide agree", "[crc]") {
  for (std::uint64_t trial = 0; trial < 500; ++trial) {
    Rng rng(9, trial);
    const int degree = rng.between(1, 32);
    const std::uint64_t poly = rng.bits(degree);
    const std::uint64_t data = rng.bits(24);
    const std::uint64_t check = encode(data, bit(degree) | poly) & low_bits(degree);
    Register crc({degree, poly});
    crc.add_word(data, 24);
    REQUIRE(crc.value() == check);
    REQUIRE(divide(fmt::format("{:024b}", data) + std::string(degree, '0'),
                   fmt::format("{:b}", bit(degree) | poly))
                .remainder == fmt::format("{:0{}b}", check, degree));
  }
}

}  // namespace eccsim::crc
