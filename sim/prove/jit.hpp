// Runs a sieve as x86-64 machine code, which it makes at run time.
#pragma once

#include <memory>

#include "prove/eliminate.hpp"
#include "prove/lanes.hpp"

namespace eccsim::prove {

/// A copy serves another thread, and shares the code.
class Jit {
public:
  /// Empty for portable vectors, for a sieve that is constant or too large to gain, and where the
  /// system gives no executable memory.
  static std::optional<Jit> compile(const Sieve& sieve, Vectors vectors);

  /// The sieve's `suspect` in each lane that matters.
  const Lanes& run(const Batch& batch);

private:
  struct Code;

  explicit Jit(std::shared_ptr<const Code> code);

  Lanes suspects_;
  std::shared_ptr<const Code> code_;
  std::vector<Lanes> spills_;
};

}  // namespace eccsim::prove
