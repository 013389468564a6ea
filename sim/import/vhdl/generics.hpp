// -G for VHDL. GHDL's own -g takes only some types, and not the same ones in simulation and in
// synthesis. So each value is written into the entity, as its generic's default.
#pragma once

#include <map>

#include "import/vhdl/units.hpp"

namespace eccsim::rtl::vhdl {

/// `text`, whose unit `entity` is, with the same lines. `values` are as the user typed them, by
/// names in lower case. Throws Error on one that does not fit its type.
std::string with_generics(std::string text, const Unit& entity,
                          const std::map<std::string, std::string>& values);

}  // namespace eccsim::rtl::vhdl
