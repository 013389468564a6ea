// Unrolling makes the few cycles around a frame into one circuit. From any state, that is a proof
// for every history, as the result may depend on nothing but the frame's own word.
#include "prove/unroll.hpp"

#include <algorithm>

#include "prove/exchange.hpp"
#include "prove/pipeline.hpp"
#include "support/error.hpp"

namespace eccsim::prove {
namespace {

// Takes the outputs as the frame's result, if `due` holds for the first time.
void take_result(Machine& machine, Lit due, Unrolled& frame) {
  Circuit& circuit = machine.circuit();
  const Lits now = machine.result();
  for (std::size_t i = 0; i < now.size(); ++i)
    frame.result[i] = circuit.mux(frame.done, now[i], frame.result[i]);
  frame.done = circuit.or_gate(frame.done, due);
}

// A pipeline, or start/done.
void pass_word(Machine& machine, const Protocol& protocol, const Lits& word, History history,
               Unrolled& frame) {
  Circuit& circuit = machine.circuit();
  const bool among_others = protocol.pipelined && history != History::alone;
  Lit early = kFalse;
  for (int cycle = 0; cycle <= protocol.max_latency && frame.done != kTrue; ++cycle) {
    Drive drive{.word = word, .start = constant(cycle == 0)};
    if (cycle > 0 && among_others && history == History::any)
      drive = {machine.any_word(), circuit.input()};
    if (cycle > 0 && history == History::after_words)
      drive = {frame.after.emplace_back(machine.any_word()), kTrue};
    machine.settle(drive, false);
    if (!protocol.fixed()) {
      machine.take_edge();
      machine.settle(drive, true);
    }
    if (cycle >= protocol.min_latency) {
      take_result(machine, machine.done(), frame);
    } else if (!among_others && !protocol.fixed()) {
      early = circuit.or_gate(early, machine.done());
    }
    if (protocol.fixed()) machine.take_edge();
  }
  frame.done = circuit.and_gate(frame.done, negated(early));
}

// Valid/ready, with a sink that is ready. Once the word is taken, the pins have any other.
void offer_word(Machine& machine, const Protocol& protocol, const Lits& word, Unrolled& frame) {
  Circuit& circuit = machine.circuit();
  Lit offering = kTrue;
  Lits taken;
  for (int cycle = 0; cycle <= protocol.max_latency && frame.done != kTrue; ++cycle) {
    Drive drive{machine.any_word(), offering};
    for (std::size_t i = 0; i < word.size(); ++i)
      drive.word[i] = circuit.mux(offering, drive.word[i], word[i]);
    machine.settle(drive, false);
    taken.push_back(circuit.and_gate(offering, machine.in_ready()));
    offering = circuit.and_gate(offering, negated(taken.back()));
    if (protocol.announced) {
      take_result(machine, machine.done(), frame);
    } else if (cycle >= protocol.min_latency) {
      take_result(machine, taken[cycle - protocol.min_latency], frame);
    }
    machine.take_edge();
  }
}

Unrolled unroll_from(Machine machine, const Core& core, const Lits& word, History history) {
  const Protocol& protocol = core.protocol;
  Unrolled frame{.result = Lits(width_of(core.interface.outputs)), .done = kFalse};
  for (int i = 0; history == History::after_words && i < protocol.max_latency + kRestEdges; ++i)
    machine.clock({.word = frame.before.emplace_back(machine.any_word()), .start = kTrue});
  if (protocol.kind == Protocol::Kind::valid_ready) {
    offer_word(machine, protocol, word, frame);
  } else {
    pass_word(machine, protocol, word, history, frame);
  }
  frame.unknowns = machine.unknowns();
  return frame;
}

}  // namespace

Unrolled unroll(Circuit& circuit, const dut::Netlist& netlist, const Core& core, const Lits& word,
                History history, std::vector<Lits> states) {
  constexpr std::size_t kMostNetsUnrolled = 200'000'000;
  if (core.protocol.min_latency * netlist.nets > kMostNetsUnrolled)
    throw Error("its latency is too long to unroll a netlist of this size");
  Machine machine(circuit, netlist, core.interface);
  if (history != History::any) {
    machine.reset(core.protocol);
    return unroll_from(machine, core, word, history);
  }
  if (states.empty()) {
    const Induction stream = any_stream(core);
    states = {constant_registers(netlist, core.interface, stream.first, stream.moves)};
  }
  // The result is that of any one state. They mostly give the very same gates, which then fold.
  std::optional<Unrolled> frame;
  for (const Lits& state : states) {
    machine.forget(state);
    Unrolled other = unroll_from(machine, core, word, history);
    if (frame) {
      const Lit select = circuit.input();
      for (std::size_t i = 0; i < other.result.size(); ++i)
        other.result[i] = circuit.mux(select, frame->result[i], other.result[i]);
      other.done = circuit.mux(select, frame->done, other.done);
    }
    frame = std::move(other);
  }
  return *frame;
}

Unrolled unroll_script(Circuit& circuit, const dut::Netlist& netlist, const Core& core,
                       std::span<const Frame> frames, const Lits& words) {
  const int width = core.interface.word_width();
  const auto count = static_cast<int>(frames.size());
  const auto word_at = [&](int i) {
    return Lits(words.begin() + i * width, words.begin() + (i + 1) * width);
  };
  Machine machine(circuit, netlist, core.interface);
  Lits result;
  if (core.protocol.fixed()) {
    for (int i = 0; i < count + core.protocol.max_latency; ++i)
      result = machine.clock({word_at(std::min(i, count - 1))});
  } else {
    machine.reset(core.protocol, core.steady);
    Exchange exchange(machine, core);
    for (int i = 0; i < count; ++i) result = exchange.play(word_at(i), frames[i].transfer);
  }
  return {.result = result, .unknowns = machine.unknowns()};
}

}  // namespace eccsim::prove
