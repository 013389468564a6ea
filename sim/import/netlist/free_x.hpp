// Yosys takes an x as leave to choose a value. So before any pass that chooses, each x becomes an
// input of the module, and what is left is plain two-valued logic.
#pragma once

#include "import/netlist/blif.hpp"
#include "import/netlist/rtlil.hpp"
#include "import/netlist/yosys_text.hpp"

namespace eccsim::rtl {

/// Renames all wires but the ports, and returns what each name stands for. Throws Error on a cell
/// whose meaning we have not checked.
Labels free_every_x(rtlil::Module& module, const YosysText& text);

}  // namespace eccsim::rtl
