// Counts that were made on the RTL, and the probabilities that follow from them.
#pragma once

#include "analysis/analysis.hpp"

namespace eccsim::analysis {

struct Measured {
  int flips = 0;
  std::uint64_t patterns = 0;   ///< Those that were tried, each on a random payload.
  std::uint64_t corrected = 0;  ///< Accepted, with the right data.
  std::uint64_t flagged = 0;
  std::uint64_t wrong = 0;  ///< Accepted, with other data.
  bool sampled = false;

  /// The diagnostic coverage: the share that does no unseen harm.
  [[nodiscard]] double coverage() const {
    return static_cast<double>(corrected + flagged) / static_cast<double>(patterns);
  }
};

struct Chances : Probabilities {
  bool is_bound = false;  ///< `wrong` is an upper bound, and the other two are lower ones.
};

/// False if nothing is known of what a decoder does.
inline bool has_chances(const Analysis& exact, std::span<const Measured> measured) {
  return !exact.by_flips.empty() || !exact.distances.empty() || !measured.empty();
}

/// On a binary symmetric channel. `measured` has the rows from 1 flip on. Heavier patterns count as
/// `exact` has them; where it has no counts, all that the code may miss count as wrong.
Chances chances_on_bsc(const Analysis& exact, std::span<const Measured> measured, long double p);

}  // namespace eccsim::analysis
