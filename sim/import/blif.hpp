#pragma once

#include "dut/netlist.hpp"

namespace eccsim::rtl {

/// Reads the flat BLIF that Yosys writes. Throws Error if it lacks a port of `module`, or has a
/// cell that is no gate or register, a net with two drivers, or a loop without a register.
dut::Netlist read_blif(std::string_view text, const dut::Module& module);

}  // namespace eccsim::rtl
