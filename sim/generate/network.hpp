// Small networks of XORs of up to four inputs, one LUT4 each.
#pragma once

#include <functional>
#include <vector>

#include "reference/word.hpp"

namespace eccsim::generate {

/// The signals are the inputs, and then the gates.
struct Network {
  int inputs = 0;
  std::vector<std::vector<int>> gates = {};    ///< Each reads earlier signals.
  std::vector<std::vector<int>> outputs = {};  ///< Each is the XOR of up to four signals.

  [[nodiscard]] int luts() const;
  [[nodiscard]] int levels() const;
};

/// Of the search, from 0 to 1.
using Progress = std::function<void(double)>;

/// Output i is the XOR of the inputs in `rows[i]`. The search takes a fixed number of steps from a
/// fixed seed, so it gives the same network everywhere.
Network xor_network(const std::vector<Word>& rows, int inputs, const Progress& progress = {});

}  // namespace eccsim::generate
