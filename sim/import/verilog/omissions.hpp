// Where checking under Verilator differs from what the text asks for.
#pragma once

#include <map>

#include "import/verilog/outline.hpp"

namespace eccsim::rtl {

/// For each remark, the offset in the text of the first place that it is about.
using Remarks = std::map<std::string, std::size_t>;

/// Adds just the line feeds and `line marks of `gone`.
void keep_lines(std::string& kept, std::string_view gone);

/// `text` without its binds, and without what is meant for another simulator: concurrent
/// assertions, instances of `checkers`, $dump calls and case qualifiers. Lines keep their numbers.
std::string without_simulator_only(std::string_view text, Names checkers, Remarks& remarks);

/// Adds the places where Verilator is kinder than the standard, or than hardware.
/// `two_state_types` holds the names of such types, and gains those that `text` defines.
void find_simulation_mismatches(std::string_view text, Names& two_state_types, Remarks& remarks);

}  // namespace eccsim::rtl
