// A rule of a contract is a template over one of these two logics. Over Words it computes what a
// simulated frame must give. Over Gates the same text builds the circuit that a proof needs.
#pragma once

#include <span>
#include <vector>

#include "circuit/circuit.hpp"
#include "reference/word.hpp"

namespace eccsim::contract {

struct Words {
  using Bit = bool;
  using Bits = Word;
  using Count = int;

  static Bit bit(bool value) { return value; }
  static Bit no(Bit a) { return !a; }
  static Bit both(Bit a, Bit b) { return a && b; }
  static Bit either(Bit a, Bit b) { return a || b; }
  /// Lets a rule skip a case that cannot arise.
  static bool never(Bit a) { return !a; }

  static Bits bits(const Word& value, int /*width*/) { return value; }
  static Bits choose(Bit select, Bits if_false, Bits if_true) {
    return select ? std::move(if_true) : std::move(if_false);
  }
  static Bits plus(Bits a, const Bits& b) { return std::move(a ^= b); }
  static Bits merged(Bits a, const Bits& b) { return std::move(a |= b); }
  /// Bit i of the result is bit `positions[i]`, or 0 for a position below 0.
  static Bits gather(const Bits& from, std::span<const int> positions);
  /// `offset`, plus the row of each bit of `from` that is 1. Bits past the rows add nothing.
  static Bits sum(const Bits& from, std::span<const Word> rows, Word offset, int width);
  static Bits slice(const Bits& from, int lowest, int width) { return from.slice(lowest, width); }
  /// `function` takes and gives a Word, and must be affine.
  template <class Function>
  static Bits affine(const Bits& from, int /*width*/, Function function) {
    return function(from);
  }
  /// Puts `part` at `lowest` of a word that is 0 there.
  static void place(Bits& whole, int lowest, const Bits& part) {
    whole |= lowest == 0 ? part : part << lowest;
  }

  static Bit at(const Bits& from, int position) { return from.test(position); }
  /// Whether `from` differs from `value` in a bit of `mask`.
  static Bit differs(const Bits& from, const Word& value, const Word& mask) {
    return ((from ^ value) & mask).any();
  }

  /// Of the ones in `mask`. It need not tell counts above `most` apart.
  static Count count(const Bits& from, const Word& mask, int /*most*/) {
    return (from & mask).weight();
  }
  static Count exactly(int count) { return count; }
  static Bit at_most(Count count, int limit) { return count <= limit; }
};

/// See Words for what each function means.
struct Gates {
  using Bit = Lit;
  using Bits = Lits;
  using Count = Lits;  ///< Entry i is true if the count is above i.

  Circuit& circuit;

  static Bit bit(bool value) { return constant(value); }
  static Bit no(Bit a) { return negated(a); }
  [[nodiscard]] Bit both(Bit a, Bit b) const { return circuit.and_gate(a, b); }
  [[nodiscard]] Bit either(Bit a, Bit b) const { return circuit.or_gate(a, b); }
  static bool never(Bit a) { return a == kFalse; }

  static Bits bits(const Word& value, int width) { return constants_of(value, width); }
  [[nodiscard]] Bits choose(Bit select, Bits if_false, const Bits& if_true) const;
  [[nodiscard]] Bits plus(Bits a, const Bits& b) const;
  [[nodiscard]] Bits merged(Bits a, const Bits& b) const;
  static Bits gather(const Bits& from, std::span<const int> positions);
  [[nodiscard]] Bits sum(const Bits& from, std::span<const Word> rows, const Word& offset,
                         int width) const;
  static Bits slice(const Bits& from, int lowest, int width) {
    return {from.begin() + lowest, from.begin() + lowest + width};
  }
  template <class Function>
  [[nodiscard]] Bits affine(const Bits& from, int width, Function function) const {
    const Word offset = function(Word());
    std::vector<Word> rows;
    rows.reserve(from.size());
    for (int i = 0; i < std::ssize(from); ++i) rows.push_back(function(Word::unit(i)) ^ offset);
    return circuit.sum(from, rows, offset, width);
  }
  static void place(Bits& whole, int lowest, const Bits& part);

  static Bit at(const Bits& from, int position) { return from[position]; }
  [[nodiscard]] Bit differs(const Bits& from, const Word& value, const Word& mask) const;

  [[nodiscard]] Count count(const Bits& from, const Word& mask, int most) const;
  static Count exactly(int count);
  static Bit at_most(const Count& count, int limit) {
    return limit < std::ssize(count) ? negated(count[limit]) : kTrue;
  }
};

/// What a result must be: `value`, in the bits that `judged` has.
template <class Logic>
struct Demand {
  typename Logic::Bits value = {};
  typename Logic::Bits judged = {};
};

/// For each bit of `result`, whether it goes against the demand.
Lits violations(Circuit& circuit, const Demand<Gates>& demand, const Lits& result);

}  // namespace eccsim::contract
