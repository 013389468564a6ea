// One frame through a netlist, clock by clock, as a circuit without state.
#pragma once

#include "prove/machine.hpp"

namespace eccsim::prove {

/// What goes before and after the frame. Any reset is off meanwhile, and any clock enable on.
enum class History : std::uint8_t {
  any,          ///< Any inputs and any state, but for registers that are constant once reset.
  after_words,  ///< A reset, and then any word at every clock. A replay can repeat that.
  alone,        ///< A reset, and then just this word, held.
};

struct Unrolled {
  Lits result;
  Lit done = kTrue;               ///< It came when it was due.
  std::vector<Lits> before = {};  ///< The other words of History::after_words.
  std::vector<Lits> after = {};
  int latency = 0;  ///< The cycle that it came to.
  Unknowns unknowns = {};
};

/// But for History::alone, `timing` must allow just one latency.
Unrolled unroll(Circuit& circuit, const dut::Netlist& netlist, const dut::Interface& interface,
                const Protocol& protocol, const Lits& word, History history);

/// For a fixed latency: `words` go in from power-up, one a clock, and the last is then held.
Unrolled unroll_script(Circuit& circuit, const dut::Netlist& netlist,
                       const dut::Interface& interface, int latency, const Lits& words);

}  // namespace eccsim::prove
