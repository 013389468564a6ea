// Runs a sieve as a list of steps, on any processor.
#pragma once

#include "prove/eliminate.hpp"
#include "prove/lanes.hpp"

namespace eccsim::prove {

/// A copy serves another thread.
class Interpreter {
public:
  Interpreter(const Sieve& sieve, Vectors vectors);

  /// The sieve's `suspect` in each lane.
  const Lanes& run(const Batch& batch);

  /// slot[to] = second(first(slot[a], slot[b]), slot[c]). A load takes the sieve's input `a`.
  struct Step {
    std::uint32_t code = 0;
    std::uint32_t to = 0;
    std::array<std::uint32_t, 3> from = {};
  };

private:
  std::vector<Step> steps_;
  std::vector<Lanes> slots_;
  std::uint32_t result_ = 0;
  Vectors vectors_;
};

}  // namespace eccsim::prove
