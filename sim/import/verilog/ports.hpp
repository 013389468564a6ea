// The ports of a Verilated module.
#pragma once

#include "dut/design.hpp"
#include "import/verilog/staging.hpp"

namespace eccsim::rtl {

/// Throws Error, with file and line, unless the Verilated class in `header` has the ports of
/// `interface`. Further outputs are allowed; further inputs are not, as nothing would drive them.
void check_ports(const dut::Interface& interface, const std::string& header,
                 const Staging& staging);

/// The macro that tells the adapter of the ports: the inputs first, and else as they are declared.
/// Throws Error if there is none.
std::string pins_macro(const std::string& header, const Staging& staging);

bool has_unpacked_ports(const std::string& header);

/// `staging` inside a module that has each unpacked array as one vector, with index 0 lowest.
Staging behind_packed_ports(Staging staging, const std::string& header);

/// `staging` inside a module whose ports have dut::kPortPrefix. Verilator lets through some names
/// that are macros or members in C++, such as EOF and eval.
Staging behind_plain_names(Staging staging, const std::string& header);

}  // namespace eccsim::rtl
