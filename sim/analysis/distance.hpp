// The minimum distance of a linear code, in bits or in symbols.
#pragma once

#include "reference/linear.hpp"

namespace eccsim::analysis {

struct Distance {
  int value = 0;  ///< 0 if two payloads share a codeword.
  bool exact =
      true;       ///< If not, the search reached its limit, and the distance is at least `value`.
  Word lightest;  ///< If exact: the difference between two nearest codewords.
};

/// The limit is on steps, not on time, so the answer is the same everywhere.
Distance distance_of(const linear::Code& code, int symbol_bits = 1);

}  // namespace eccsim::analysis
