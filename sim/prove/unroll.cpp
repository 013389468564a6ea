// Unrolling makes the few cycles around a frame into one circuit. From any state, that is a proof
// for every history, as the result may depend on nothing but the frame's own word.
#include "prove/unroll.hpp"

#include <algorithm>

#include "prove/pipeline.hpp"

namespace eccsim::prove {

Unrolled unroll(Circuit& circuit, const dut::Netlist& netlist, const dut::Interface& interface,
                const Protocol& protocol, const Lits& word, History history) {
  Machine machine(circuit, netlist, interface);
  Unrolled frame{.result = Lits(width_of(interface.outputs)), .done = kFalse};
  if (history == History::any) {
    const Induction stream = any_stream(protocol);
    machine.forget(constant_registers(netlist, interface, stream.first, stream.moves));
  } else {
    machine.reset(protocol);
  }
  for (int i = 0; history == History::after_words && i < protocol.max_latency + kRestEdges; ++i)
    machine.clock({.word = frame.before.emplace_back(machine.any_word()), .start = kTrue});

  Lit early = kFalse;
  for (int cycle = 0; cycle <= protocol.max_latency && frame.done != kTrue; ++cycle) {
    Drive drive{.word = word, .start = constant(cycle == 0)};
    if (cycle > 0 && history == History::any) drive = {machine.any_word(), circuit.input()};
    if (cycle > 0 && history == History::after_words)
      drive = {frame.after.emplace_back(machine.any_word()), kTrue};
    machine.settle(drive, false);
    if (!protocol.fixed) {
      machine.take_edge();
      machine.settle(drive, true);
    }
    if (cycle >= protocol.min_latency) {
      const Lits now = machine.result();
      for (std::size_t i = 0; i < now.size(); ++i)
        frame.result[i] = circuit.mux(frame.done, now[i], frame.result[i]);
      frame.done = circuit.or_gate(frame.done, machine.done());
    } else if (history == History::alone && !protocol.fixed) {
      early = circuit.or_gate(early, machine.done());
    }
    if (protocol.fixed) machine.take_edge();
    frame.latency = cycle;
  }
  frame.done = circuit.and_gate(frame.done, negated(early));
  frame.unknowns = machine.unknowns();
  return frame;
}

Unrolled unroll_script(Circuit& circuit, const dut::Netlist& netlist,
                       const dut::Interface& interface, int latency, const Lits& words) {
  const int width = interface.word_width();
  const int cycles = static_cast<int>(words.size()) / width;
  Machine machine(circuit, netlist, interface);
  for (int cycle = 0; cycle < cycles + latency; ++cycle) {
    if (cycle > 0) machine.take_edge();
    const auto word = words.begin() + std::min(cycle, cycles - 1) * width;
    machine.settle({.word = {word, word + width}}, false);
  }
  return {.result = machine.result(), .unknowns = machine.unknowns()};
}

}  // namespace eccsim::prove
