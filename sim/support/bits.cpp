#include "support/bits.hpp"

#include <algorithm>
#include <array>

namespace eccsim {

std::uint64_t nth_pattern(int weight, std::uint64_t rank) {
  static const auto kBinomials = [] {
    std::array<std::array<std::uint64_t, 64>, 65> by_weight{};
    for (int k = 0; k <= 64; ++k) {
      for (int n = 0; n < 64; ++n) by_weight.at(k).at(n) = binomial(n, k);
    }
    return by_weight;
  }();
  std::uint64_t pattern = 0;
  for (; weight > 0; --weight) {
    const auto& below = kBinomials.at(weight);
    const auto position = std::ranges::upper_bound(below, rank) - below.begin() - 1;
    pattern |= bit(static_cast<int>(position));
    rank -= below.at(position);
  }
  return pattern;
}

}  // namespace eccsim
