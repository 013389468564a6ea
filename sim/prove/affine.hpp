// Affine simulation: a claim for one error pattern, with the payload left symbolic.
#pragma once

#include "circuit/circuit.hpp"

namespace eccsim::prove {

/// What is left of a claim. It is the same function of the other inputs.
struct Residue {
  Circuit circuit;
  Lits wrong;  ///< Without those that are false. If none is left, the claim holds.
  std::vector<std::pair<std::uint32_t, Lit>> inputs;  ///< Each node of the claim, and its lit here.
};

/// One for each thread.
class AffineSimulator {
public:
  explicit AffineSimulator(const Miter& miter)
      : miter_(miter), cone_(miter.circuit->cone(miter.wrong)) {}

  /// Without `cancel`, only constants fold, and sums stay as the design has them.
  Residue run(const Word& flips, bool cancel = true);

private:
  /// A sum of inputs and ANDs of the residue, ascending.
  struct Sum {
    bool one = false;
    Lits terms = {};
  };

  static Lit to_gates(Circuit& circuit, const Sum& sum, bool negate);
  static void multiply(Circuit& circuit, const Sum& a, bool not_a, const Sum& b, bool not_b,
                       Sum& product);

  const Miter& miter_;
  std::vector<std::uint32_t> cone_;
  std::vector<Sum> sums_;
};

}  // namespace eccsim::prove
