// A free value cancels in `t ^ t`, where a four-state simulator shows an x. So beside each net
// that a free one reaches runs a flag, "this is x", by the rules of such a simulator. The flags of
// the free nets are free too, and a raised flag inverts an output or a register's input.
// With all flags low the netlist is unchanged, so this only takes proofs away.
#pragma once

#include "dut/netlist.hpp"

namespace eccsim::rtl {

/// The free nets are those in `netlist.unknowns`. A gate that has inputs and is always 0 passes on
/// an x from any of them.
void spread_x(dut::Netlist& netlist);

}  // namespace eccsim::rtl
