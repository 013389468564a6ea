// The golden model of the Golay codes. It shares no code and no table with the RTL.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace eccsim::golay {

inline constexpr int kDataBits = 12;
inline constexpr int kRadius = 3;
inline constexpr std::uint32_t kGenerator = 0xC75;

/// The (23,12,7) code, {data, check bits}; or the (24,12,8) code, with even parity as bit 0.
/// It is immutable, so threads may share it. Bits above a word's width are ignored.
class Codec {
public:
  /// Throws std::invalid_argument unless `length` is 23 or 24.
  explicit Codec(int length = 24);

  [[nodiscard]] int length() const { return length_; }

  [[nodiscard]] std::uint32_t encode(std::uint32_t data) const { return codewords_[data & 0xFFF]; }

  /// Zero for a codeword.
  [[nodiscard]] std::uint32_t syndrome(std::uint32_t rx) const {
    return (rx ^ encode(data_of(rx))) & ((1U << length_) - 1);
  }

  /// The fewest flips that make `rx` a codeword. If that takes 4, one of the six ways.
  [[nodiscard]] std::uint32_t nearest_flips(std::uint32_t rx) const {
    return leaders_[syndrome(rx)];
  }

  /// The data of the codeword within distance 3, if there is one.
  [[nodiscard]] std::optional<std::uint32_t> decode(std::uint32_t rx) const;

  [[nodiscard]] std::uint32_t data_of(std::uint32_t codeword) const {
    return codeword >> (length_ - kDataBits) & 0xFFF;
  }

private:
  int length_;
  std::vector<std::uint32_t> codewords_;
  std::vector<std::uint32_t> leaders_;  // by syndrome
};

}  // namespace eccsim::golay
