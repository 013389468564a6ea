// From GHDL's synthesis to Verilog that means the same. GHDL 2.0 gets several things wrong in
// silence when it writes Verilog; what a later one gets right is left as it is.
#pragma once

#include "import/vhdl/elaboration.hpp"
#include "import/vhdl/library.hpp"

namespace eccsim::rtl::vhdl {

/// A unit for synthesis. A name that is a keyword of Verilog gets a suffix, as does each instance,
/// whose label GHDL joins to its ports' names. Without `pragmas`, translate_off hides nothing.
std::string for_synthesis(const std::string& unit, bool pragmas);

/// What a name of the user's becomes there.
std::string synthesized_name(const std::string& name);

/// `vhdl` is the same netlist as --out=raw-vhdl writes it. The result has `line marks.
std::string mended(const std::string& verilog, const std::string& vhdl, const Library& library);

/// The module `eccsim`, which has the pins of the simulation, around the top of GHDL's `verilog`.
std::string port_wrapper(const std::string& verilog, const std::vector<Port>& ports,
                         const Library& library);

}  // namespace eccsim::rtl::vhdl
