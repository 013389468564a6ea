#include "golay.hpp"

#include <bit>
#include <stdexcept>

#include "crc.hpp"

namespace eccsim::golay {

Codec::Codec(int length) : length_(length) {
  if (length != 23 && length != 24) throw std::invalid_argument("a Golay code has 23 or 24 bits");
  for (std::uint32_t data = 0; data < 1U << kDataBits; ++data) {
    const auto word = static_cast<std::uint32_t>(crc::encode(data, kGenerator));
    codewords_.push_back(length == 23 ? word : word << 1 | (std::popcount(word) & 1));
  }
  // Breadth first, so that each syndrome is first reached by a lightest pattern.
  leaders_.resize(std::size_t{1} << (length - kDataBits));
  std::vector<std::uint32_t> patterns = {0};
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    for (int position = 0; position < length; ++position) {
      const std::uint32_t pattern = patterns[i] | 1U << position;
      if (syndrome(pattern) == 0 || nearest_flips(pattern) != 0) continue;
      leaders_[syndrome(pattern)] = pattern;
      patterns.push_back(pattern);
    }
  }
}

std::optional<std::uint32_t> Codec::decode(std::uint32_t rx) const {
  const std::uint32_t flips = nearest_flips(rx);
  if (std::popcount(flips) > kRadius) return std::nullopt;
  return data_of(rx ^ flips);
}

}  // namespace eccsim::golay
