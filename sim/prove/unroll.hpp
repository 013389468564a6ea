// One frame through a netlist, clock by clock, as a circuit without state.
#pragma once

#include "prove/machine.hpp"

namespace eccsim::prove {

/// What goes before and after the frame. Any reset is off meanwhile, and any clock enable on.
enum class History : std::uint8_t {
  any,          ///< Any inputs, and any of the states that a word may meet.
  after_words,  ///< A reset, and then any word at every clock. A replay can repeat that.
  alone,        ///< A reset, and then just this word, held.
};

struct Unrolled {
  Lits result;
  Lit done = kTrue;               ///< It came when it was due.
  std::vector<Lits> before = {};  ///< The other words of History::after_words.
  std::vector<Lits> after = {};
  Unknowns unknowns = {};
};

/// `states` are those of History::any, as Machine::forget() takes them. A pipeline needs none.
Unrolled unroll(Circuit& circuit, const dut::Netlist& netlist, const Core& core, const Lits& word,
                History history, std::vector<Lits> states);

/// For packets: `words` are the inputs of `frames`, which go in from power-up. The result is that
/// of the last.
Unrolled unroll_script(Circuit& circuit, const dut::Netlist& netlist, const Core& core,
                       std::span<const Frame> frames, const Lits& words);

}  // namespace eccsim::prove
