// Seeded runs of a script, 64 at a time.
#pragma once

#include "prove/decide.hpp"
#include "upset/script.hpp"

namespace eccsim::upset {

/// One for each thread. Every x is 0 in them.
class Samples {
public:
  Samples(const Script& script, std::uint64_t seed);

  /// Takes in the gates that `circuit` has beyond those of the script.
  void evaluate(const Circuit& circuit);

  /// The first run in which `lit` is true. The quietest come first: no flips, and no traffic.
  [[nodiscard]] std::optional<prove::Counterexample> find(Lit lit) const;

  /// Tries every pattern of the miter with one random payload each. `give_up` ends it early.
  [[nodiscard]] prove::Decision sweep(const Miter& miter,
                                      const std::function<bool()>& give_up) const;

private:
  using Values = std::vector<std::uint64_t>;

  [[nodiscard]] prove::Counterexample run_in(const Values& values, std::uint64_t lanes) const;

  const Script& script_;
  std::uint64_t key_;
  std::array<Values, 4> blocks_;
};

}  // namespace eccsim::upset
