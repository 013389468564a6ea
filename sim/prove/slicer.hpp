// Runs a sieve on thousands of patterns at once, one in each bit of the processor's vectors.
#pragma once

#include "prove/eliminate.hpp"
#include "prove/errors.hpp"

namespace eccsim::prove {

/// All give the same results.
enum class Vectors : std::uint8_t { portable, avx2, avx512 };

Vectors widest_vectors();

/// A copy serves another thread.
class Slicer {
public:
  Slicer(const Sieve& sieve, Vectors vectors);

  /// The suspects among the piece's patterns from the table's `entry` on. Lanes past the end of
  /// the piece mean nothing.
  const Lanes& run(const Errors& errors, const Errors::Piece& piece, std::uint64_t entry);

  /// slot[to] = second(first(slot[a], slot[b]), slot[c]). A load takes the sieve's input `a`.
  struct Step {
    std::uint32_t code = 0;
    std::uint32_t to = 0;
    std::array<std::uint32_t, 3> from = {};
  };

private:
  std::vector<Step> steps_;
  std::vector<Lanes> slots_;
  std::vector<std::uint64_t> fixed_sums_;
  std::uint32_t result_ = 0;
  Vectors vectors_;
};

}  // namespace eccsim::prove
