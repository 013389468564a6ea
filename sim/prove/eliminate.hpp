// Takes the payload out of a claim, once for all error patterns.
#pragma once

#include <optional>

#include "circuit/circuit.hpp"

namespace eccsim::prove {

/// A circuit of the flips alone. For a pattern on which `suspect` is false, the claim holds on
/// every value of the other inputs. Where it is true, the claim may hold or not.
struct Sieve {
  Circuit circuit;
  Lits inputs;
  std::vector<Word> sums;  ///< Each input is the sum of the flips at these positions.
  Lit suspect = kTrue;
};

/// Empty if that takes too much memory.
std::optional<Sieve> eliminate_payload(const Miter& miter);

}  // namespace eccsim::prove
