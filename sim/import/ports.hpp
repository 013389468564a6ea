#pragma once

#include "dut/design.hpp"
#include "import/staging.hpp"

namespace eccsim::rtl {

/// Throws Error, with file and line, unless the Verilated class in `header` has the ports of
/// `interface`. Further outputs are allowed; further inputs are not, as nothing would drive them.
void check_ports(const dut::Interface& interface, const std::string& header,
                 const Staging& staging);

/// The macros that tell the adapter of these ports.
std::string binding_of(const dut::Interface& interface);

}  // namespace eccsim::rtl
