// Hands a circuit to CaDiCaL.
#pragma once

#include <functional>

#include "circuit/circuit.hpp"

namespace eccsim::prove {

struct Solution {
  enum class Kind : std::uint8_t { none, found, gave_up };
  Kind kind = Kind::none;
  std::vector<bool> values = {};  ///< Of each node, if found.
};

/// Looks for inputs that make one of `goals` true. It asks `give_up` now and then.
Solution solve(const Circuit& circuit, const Lits& goals, const std::function<bool()>& give_up);

}  // namespace eccsim::prove
