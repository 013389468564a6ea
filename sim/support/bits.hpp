#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace eccsim {

constexpr std::uint64_t bit(int position) { return std::uint64_t{1} << position; }

/// The lowest `width` bits, for widths 0 to 64.
constexpr std::uint64_t low_bits(int width) { return width >= 64 ? ~0ULL : bit(width) - 1; }

/// The lowest `width` bits in reversed order.
constexpr std::uint64_t reflect(std::uint64_t word, int width) {
  std::uint64_t reflected = 0;
  for (int i = 0; i < width; ++i) reflected = reflected << 1 | (word >> i & 1);
  return reflected;
}

inline std::vector<int> positions_of(std::uint64_t mask) {
  std::vector<int> positions;
  for (; mask != 0; mask &= mask - 1) positions.push_back(std::countr_zero(mask));
  return positions;
}

/// C(n, k), or the largest number if that does not fit.
constexpr std::uint64_t binomial(int n, int k) {
  if (k < 0 || k > n) return 0;
  __uint128_t value = 1;
  if (k > n - k) k = n - k;
  for (int i = 1; i <= k; ++i) {
    value = value * static_cast<unsigned>(n - k + i) / i;
    if (value > UINT64_MAX) return UINT64_MAX;
  }
  return static_cast<std::uint64_t>(value);
}

/// The next larger word with the same number of ones. `pattern` must not be 0.
constexpr std::uint64_t next_pattern(std::uint64_t pattern) {
  const std::uint64_t carried = pattern + (pattern & -pattern);
  return carried | ((pattern ^ carried) >> 2 >> std::countr_zero(pattern));
}

/// The word with `weight` ones that next_pattern() reaches after `rank` steps from the smallest.
std::uint64_t nth_pattern(int weight, std::uint64_t rank);

}  // namespace eccsim
