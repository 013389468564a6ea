// The error patterns of a block code, in bits or in symbols.
#pragma once

#include "check/essential.hpp"
#include "support/rng.hpp"

namespace eccsim::block {

class Patterns {
public:
  /// Only the positions in `live` are ever flipped.
  Patterns(const Word& live, int symbol_bits);

  [[nodiscard]] int symbols() const { return static_cast<int>(symbols_.size()); }

  /// Of the patterns with `weight` wrong symbols, or the largest number if they are more. Where
  /// symbols differ in size, the smaller ones count, and repeat, as if they had the largest.
  [[nodiscard]] std::uint64_t count(int weight) const;

  /// `index` is below count(), which must be exact.
  [[nodiscard]] Word nth(int weight, std::uint64_t index) const;

  /// The index of a pattern in these symbols, with values that depend on `salt`.
  [[nodiscard]] std::uint64_t index_of(const Positions& symbols, std::uint64_t salt) const;

  [[nodiscard]] Word in_symbols(const Positions& symbols, Rng& rng) const;
  [[nodiscard]] Word random(int weight, Rng& rng) const;

private:
  void spoil(Word& flips, int symbol, std::uint64_t choice) const;

  std::vector<Positions> symbols_;
  std::uint64_t values_ = 1;  // the errors in one symbol
};

}  // namespace eccsim::block
