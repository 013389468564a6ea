// Constructs that are no single node of the tree, but a way in which several are used together.
#pragma once

#include "import/vhdl/syntax.hpp"

namespace eccsim::rtl::vhdl {

/// The node of these is the statement, or the declaration, that may give `object` such a value.
inline constexpr const char* kSignalOverwritten = "constant in a signal that is set in parts";
inline constexpr const char* kVariableOverwritten = "constant in a variable that is set in parts";

struct Hazard {
  std::string construct;
  Node node;
  Node object = {};
};

/// `nodes` are all that the design uses. Where a hazard may or may not be there, it is listed.
std::vector<Hazard> hazards_in(const std::vector<Node>& nodes);

/// As `rising_edge(clk)` or `clk'event`.
bool has_clock_edge(Node statement);

}  // namespace eccsim::rtl::vhdl
