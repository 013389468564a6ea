#pragma once

#include <cstdint>
#include <string_view>

#include "reference/word.hpp"
#include "support/bits.hpp"

namespace eccsim {

/// The SplitMix64 finalizer.
constexpr std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
  x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
  return x ^ (x >> 31);
}

constexpr std::uint64_t derive_key(std::uint64_t key, std::string_view name) {
  for (const char c : name) key = mix(key + static_cast<unsigned char>(c));
  return key;
}

/// A counter-based generator: the numbers depend on (key, index) alone, on every platform.
class Rng {
public:
  constexpr Rng(std::uint64_t key, std::uint64_t index) : state_(key + index * kIndexStep) {}

  constexpr std::uint64_t next() { return mix(state_ += kDrawStep); }
  constexpr std::uint64_t bits(int width) { return next() & low_bits(width); }

  /// As bits(), for any width.
  Word word(int width) {
    Word value = bits(width);
    for (int limb = (width - 1) / 64; limb > 0; --limb)
      value.set_limb(limb, bits(width - 64 * limb));
    return value;
  }

  /// From 0 to bound - 1.
  constexpr std::uint64_t below(std::uint64_t bound) {
    return static_cast<std::uint64_t>(static_cast<__uint128_t>(next()) * bound >> 64);
  }

  constexpr int between(int low, int high) { return low + static_cast<int>(below(high - low + 1)); }

  /// In (0, 1].
  constexpr double unit() { return static_cast<double>((next() >> 11) + 1) * 0x1p-53; }

  /// `weight` different positions below `width`.
  constexpr std::uint64_t pattern(int width, int weight) {
    std::uint64_t mask = 0;
    while (std::popcount(mask) < weight) mask |= bit(between(0, width - 1));
    return mask;
  }

private:
  static constexpr std::uint64_t kDrawStep = 0x9E3779B97F4A7C15;
  static constexpr std::uint64_t kIndexStep = 0xD1342543DE82EF95;
  std::uint64_t state_;
};

}  // namespace eccsim
