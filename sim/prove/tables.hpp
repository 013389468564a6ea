// Turns the lookup tables of a netlist that are affine into the XORs that they stand for.
#pragma once

#include "dut/netlist.hpp"

namespace eccsim::prove {

/// Each output and each register gets the same function as before, whatever the x's are.
dut::Netlist with_tables_as_sums(dut::Netlist netlist);

}  // namespace eccsim::prove
