// A proof that any traffic on a handshake gives the results of one word at a time.
#pragma once

#include "prove/property.hpp"

namespace eccsim::prove {

/// Each state has a constant for the registers that are constant in it, as Machine::forget() takes.
struct States {
  std::vector<Lits> all;
  std::vector<Lits> at_rest;  ///< Nothing is in flight, and a word may be offered.
};

/// Throws Error that says why there is no such proof. That need not be a fault of the design.
States prove_traffic(const Property& property, const dut::Netlist& netlist,
                     const std::function<bool()>& give_up);

/// The same for start/done whose latency depends on the word, so that its states cannot be listed.
States prove_return_to_rest(const Property& property, const dut::Netlist& netlist,
                            const std::function<bool()>& give_up);

}  // namespace eccsim::prove
