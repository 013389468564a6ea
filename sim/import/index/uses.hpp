// What each module, function, macro and file uses, by name and under any `ifdef.
#pragma once

#include "import/verilog/tokens.hpp"
#include "import/vhdl/units.hpp"

namespace eccsim::rtl {

struct Uses {
  /// A macro has its backtick. The text between the units has the name of its file.
  std::string name;
  bool has_xor = false;  ///< Or a table, which may stand for some.
  bool has_stimulus = false;
  std::vector<std::string> instances = {};
  std::vector<std::string> others = {};  ///< What it may call, and its macros and included files.
};

std::vector<Uses> uses_in(const Tokens& token, const std::string& file_name);

/// All names are in lower case.
std::vector<Uses> uses_in(const std::vector<vhdl::Unit>& units);

}  // namespace eccsim::rtl
