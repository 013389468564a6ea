// Verilator evaluates logic that hangs on a top-level input at every eval(), changed or not. For a
// decoder that searches straight from its input, that is ten searches in place of one.
#pragma once

#include "dut/design.hpp"
#include "import/verilog/staging.hpp"

namespace eccsim::rtl {

/// Whether the C++ that verilate() left in `folder` has such logic.
bool has_input_logic(const fs::path& folder);

/// `staging` inside a module that passes each input on only when a strobe of its own toggles.
Staging behind_strobes(Staging staging, const dut::Interface& interface);

/// Tells the adapter of those strobes.
std::string strobes_macro(const dut::Interface& interface);

}  // namespace eccsim::rtl
