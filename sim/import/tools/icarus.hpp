// Icarus Verilog as a second opinion. It has four states, where Verilator has two.
#pragma once

#include "import/netlist/synthesis.hpp"

namespace eccsim::rtl {

/// The same text as `module`, with its ports. Null if Icarus is missing or cannot read the text,
/// and for VHDL and designs that open files.
dut::ModulePtr in_four_states(const SynthesisInput& input, const dut::Module& module);

}  // namespace eccsim::rtl
