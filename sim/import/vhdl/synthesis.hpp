// From an analysed entity to Verilog for Yosys, and how far that may be trusted.
#pragma once

#include "import/netlist/synthesis.hpp"
#include "import/vhdl/elaboration.hpp"
#include "import/vhdl/ghdl.hpp"

namespace eccsim::rtl::vhdl {

/// Throws Error if GHDL cannot synthesize it in that time.
SynthesisInput synthesized(const Ghdl& ghdl, const Library& library, const std::vector<Port>& ports,
                           Seconds time);

}  // namespace eccsim::rtl::vhdl
