// Decides one claim, for every error pattern of one weight. A sieve clears what it can, affine
// simulation takes the patterns that are left one by one, and the SAT solver what is left of those.
#pragma once

#include <functional>

#include "prove/slicer.hpp"
#include "result/result.hpp"

namespace eccsim::prove {

enum class Path : std::uint8_t { sliced, per_pattern, sat };

/// Whether the sieve runs as machine code. Where it cannot, it is interpreted all the same.
enum class Compile : std::uint8_t { never, if_repaid, always };

struct Search {
  int symbol_bits = 1;
  int weight = 0;
  /// Optional. The claim is not about these patterns.
  std::function<bool(const Word& flips)> excused = {};
  Shard shard = {};
  unsigned threads = 1;
  std::function<bool()> give_up = [] { return false; };  ///< Any thread may ask.
  std::function<void(std::uint64_t proved)> on_progress = {};
  Path first_path = Path::sliced;
  Vectors vectors = widest_vectors();
  Compile compile = Compile::if_repaid;
};

struct Counterexample {
  Word flips;
  std::vector<bool> inputs;  ///< By node. The flips are not among them.

  [[nodiscard]] Word word_at(const Lits& lits) const;
};

struct Decision {
  bool finished = false;  ///< With every pattern of the shard, and no counterexample.
  std::optional<Counterexample> counterexample = {};  ///< The first, whatever the threads.
  std::array<std::uint64_t, 3> by_path = {};          ///< The patterns that are settled,
  std::uint64_t excused = 0;                          ///< and those of them that were excused.
  bool compiled = false;                              ///< The sieve ran as machine code.

  [[nodiscard]] std::uint64_t proved() const { return by_path[0] + by_path[1] + by_path[2]; }
};

/// Throws Error if a circuit grows past its limit.
Decision decide(const Miter& miter, const Search& search);

/// For each weight up to that of `search`, with one sieve for all. It ends with the first weight
/// that is not finished, and the counts are those of the last.
Decision decide_up_to(const Miter& miter, Search search);

/// The positions that may flip.
Word live_positions(const Miter& miter);

}  // namespace eccsim::prove
