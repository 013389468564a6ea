// Which constructs of VHDL a design uses, by the names that they have in constructs.txt.
#pragma once

#include "import/vhdl/syntax.hpp"

namespace eccsim::rtl::vhdl {

inline constexpr std::string_view kBoundsOf = "bounds of ";

struct Use {
  /// A call, as `numeric_std.resize [signed, natural return signed]` or `"+" [integer, integer
  /// return integer]`; a kind of node, as `if statement`; a hazard, as in hazards.hpp; or
  /// kBoundsOf and a call, where the design can see the index range of its result.
  std::string construct;
  Position at;
  Node node;
  Node object = {};  ///< As Hazard::object.
};

/// In each entity, architecture and configuration, and in all that those refer to in packages.
/// Assertions are left out, as they are of the netlist.
std::vector<Use> constructs_in(const Syntax& syntax);

}  // namespace eccsim::rtl::vhdl
