// GHDL gives each register a name of its own making, and copies it to the user's signal.
#pragma once

#include "import/netlist/blif.hpp"
#include "import/netlist/rtlil.hpp"

namespace eccsim::rtl {

/// For each bit of a wire with such a name, the nearest copy that the user named, as "sum[3]". The
/// keys are those of free_every_x(), with the bit.
Labels user_signals_of(const rtlil::Module& module);

}  // namespace eccsim::rtl
