// The lits of one cycle as sums of terms that last over many cycles. Bit 0 of a sum is the constant
// 1, and each higher bit is a term. Whatever is no sum of known terms becomes a new term, so a sum
// is always true of its lit, though it may say little.
#pragma once

#include <bitset>
#include <map>
#include <optional>

#include "circuit/circuit.hpp"

namespace eccsim::prove {

class Sums {
public:
  /// Terms 1 to `terms` are the caller's. `circuit` must outlive it.
  Sums(Circuit& circuit, int terms) : circuit_(circuit), base_(circuit.size()), terms_(terms) {}

  Word new_term() { return Word::unit(++terms_); }

  /// Begins a cycle, and takes the gates of the last one out of the circuit.
  void restart();

  /// A constant, or else an input that stands for the sum in this cycle.
  Lit lit_for(const Word& sum);

  Word of(Lit lit);

private:
  /// A multiplier by tables is affine only as a whole. So what lies within one is kept as a truth
  /// table over a few sums, such as the bits of a symbol, until it turns out affine again.
  static constexpr std::size_t kMostOperands = 10;
  using Table = std::bitset<1U << kMostOperands>;

  struct Value {
    Word sum = {};
    std::optional<Table> table = {};  ///< Added to the sum.
  };

  Value value_of(const Circuit::Node& gate);
  Value product_of(const Value& a, const Value& b);
  std::optional<Table> table_of(const Value& value);
  [[nodiscard]] Value simplified(Value value) const;

  Circuit& circuit_;
  std::size_t base_;
  int terms_;
  std::vector<std::optional<Value>> values_;  // by node, from `base_` on
  std::vector<Word> operands_;                // each with a highest term that no earlier one has
};

}  // namespace eccsim::prove
