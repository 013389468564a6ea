// Finds the code of a decoder that has no encoder, from what its outputs cannot tell apart.
#pragma once

#include <functional>

#include "reference/linear.hpp"

namespace eccsim::block {

inline constexpr int kMostLoneChecks = 16;

/// A value for each word, which adding a codeword to that word does not change.
using Keys = std::function<std::vector<Word>(const std::vector<Word>& words)>;

struct Kernel {
  std::vector<Word> basis;   ///< Of all that can be added to any word without changing its key.
  std::vector<Word> cosets;  ///< One word of each class that those leave.
};

/// Looks among the sums of `space`, from each of `origins` on. Those that come first in `space`
/// serve as the check bits. Empty if that needs more than `most_checks` of them.
std::optional<Kernel> find_kernel(const Keys& keys, const std::vector<Word>& space,
                                  const std::vector<Word>& origins, int most_checks);

}  // namespace eccsim::block
