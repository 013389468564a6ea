// Rewrites what GHDL is known to synthesize wrongly into VHDL that means the same, and that it gets
// right. Only synthesis sees the result. Every line keeps its number.
#pragma once

#include "import/vhdl/constructs.hpp"

namespace eccsim::rtl::vhdl {

struct Corrected {
  std::string packages;  ///< To be analysed first.
  std::vector<std::string> texts;
  std::vector<Use> missed = {};  ///< They need a correction that cannot be made where they are.
};

bool has_correction(const std::string& construct);

/// `texts` are those that the uses were found in.
Corrected corrected(std::vector<std::string> texts, const std::vector<Use>& uses);

}  // namespace eccsim::rtl::vhdl
