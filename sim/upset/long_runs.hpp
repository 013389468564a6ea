// Two questions that a script is too short for, answered by plain simulation.
#pragma once

#include "upset/script.hpp"

namespace eccsim::upset {

/// Longer than an 8-bit counter takes to come round.
inline constexpr int kRecoveryCycles = 300;

/// Whether two states, of constants, become the same within that many cycles.
bool recovers(const Script& script, const Lits& golden, const Lits& upset);

/// The registers that a frame leaves with a value that depends on what came before it. A script
/// does not reach all the states of those.
std::vector<std::string> registers_with_history(const Script& script);

}  // namespace eccsim::upset
