// Small random designs, rich in the constructs that can give an x.
#pragma once

#include <string>

#include "support/rng.hpp"

namespace eccsim::differential {

inline constexpr int kInputBits = 6;
inline constexpr int kOutputBits = 4;

struct Design {
  std::string name;
  std::string text;       ///< A module with the ports clk, a and y, and a parameter P.
  std::string parameter;  ///< The value for P.
  std::string rom;        ///< The text of the file NAME.hex.
};

/// One clock edge with `a` held sets all its state. A `plain` one has nothing that Yosys's own
/// Verilog reader is refused.
Design draw_design(const std::string& name, Rng rng, bool plain);

}  // namespace eccsim::differential
