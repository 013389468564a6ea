// The value of every node of a circuit under a counterexample.
#pragma once

#include "prove/decide.hpp"
#include "prove/machine.hpp"

namespace eccsim::prove {

class Witness {
public:
  /// The miter must outlive it.
  Witness(const Miter& miter, const Counterexample& found);

  [[nodiscard]] Word word_at(const Lits& lits) const;

  /// The first of `unknowns` on which the failure depends, an x before a state. Empty if none.
  [[nodiscard]] std::string hangs_on(const Unknowns& unknowns) const;

private:
  const Miter& miter_;
  std::vector<std::uint64_t> values_;  // the same in all 64 cases
};

}  // namespace eccsim::prove
