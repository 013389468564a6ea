// A streaming encoder on every payload, with the controls fixed: each frame goes in without a
// pause, to a sink that is ready, once the frame before it is out.
#pragma once

#include "prove/traffic.hpp"
#include "prove/unroll.hpp"

namespace eccsim::prove {

/// The states in which any number of such frames leave it, from a reset. Throws Error if its
/// results cannot be shown to depend on their own payloads alone.
States states_between_frames(const Property& property, const dut::Netlist& netlist,
                             const std::function<bool()>& give_up);

/// As unroll(). With no `states`, the frame is the first after a reset.
Unrolled unroll_stream(Circuit& circuit, const dut::Netlist& netlist, const Core& core,
                       const Lits& payload, const std::vector<Lits>& states);

}  // namespace eccsim::prove
