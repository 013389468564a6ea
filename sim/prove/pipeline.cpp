// A word's own claim says that `valid` comes with its result, from any state, if the clock enable
// stays on. Three lemmas add the rest. A cycle without a word gives no `valid`. A stall changes no
// register that a judged output depends on, so any run is like one without stalls. And after a
// reset, no `valid` comes before that of a new word.
#include "prove/pipeline.hpp"

namespace eccsim::prove {
namespace {

Drive any_word_with(Machine& machine, Lit start) { return {machine.any_word(), start}; }

// From a word to the cycle in which its result is read. Start/done counts to the edge before.
int lag_of(const Protocol& protocol) { return protocol.max_latency + (protocol.fixed() ? 0 : 1); }

// The idle cycles after a reset. Start/done counts from the reset's own edge.
int rest_of(const Protocol& protocol) { return kRestEdges - (protocol.fixed() ? 0 : 1); }

void reset_once(Machine& machine) {
  Drive drive = any_drive(machine);
  drive.reset = kTrue;
  machine.clock(drive);
}

Lits stray_done(Machine& machine, int lag) {
  machine.settle(any_word_with(machine, kFalse), false);
  for (int i = 0; i < lag; ++i) {
    machine.take_edge();
    machine.settle(any_word_with(machine, machine.circuit().input()), false);
  }
  return {machine.done()};
}

Lits done_after_reset(Machine& machine, const Protocol& protocol) {
  reset_once(machine);
  Lits dones;
  for (int i = 0; i < rest_of(protocol) + lag_of(protocol); ++i) {
    machine.clock(
        any_word_with(machine, i < rest_of(protocol) ? kFalse : machine.circuit().input()));
    dones.push_back(machine.done());
  }
  return dones;
}

Lits moved_in_a_stall(Machine& machine, const Core& core, const Word& unjudged) {
  Circuit& circuit = machine.circuit();
  const std::vector<bool> observed = observed_registers(machine, unjudged);
  const Lits before = machine.state();
  Drive drive{machine.any_word(core.steady), circuit.input()};
  machine.settle(drive, false);
  const Lits result = machine.result();
  const Lit done = machine.done();
  drive.enable = kFalse;
  const Lits stalled = machine.clock(drive);
  Lits moved;
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (observed[i]) moved.push_back(circuit.xor_gate(before[i], machine.state()[i]));
  }
  if (core.protocol.max_latency == 0) return moved;
  // `valid` may be gated with the enable. While it is on, the result must be the one that is due.
  if (core.interface.controls.start)
    moved.push_back(circuit.and_gate(machine.done(), negated(done)));
  for (int i = 0; i < std::ssize(result); ++i) {
    if (!unjudged.test(i))
      moved.push_back(circuit.and_gate(machine.done(), circuit.xor_gate(result[i], stalled[i])));
  }
  return moved;
}

}  // namespace

Induction any_stream(const Core& core) {
  const Protocol protocol = core.protocol;
  Induction induction{.first = [protocol](Machine& machine) { machine.reset(protocol); },
                      .moves = {[](Machine& machine) {
                        Drive drive = any_drive(machine);
                        drive.reset = kFalse;
                        machine.clock(drive);
                      }}};
  if (!core.interface.controls.reset) return induction;
  induction.reset = [protocol](Machine& machine) {
    reset_once(machine);
    for (int i = 0; i < rest_of(protocol); ++i) machine.clock(any_word_with(machine, kFalse));
  };
  induction.any_cycle = [](Machine& machine) { machine.clock(any_drive(machine)); };
  return induction;
}

Lemma stall_lemma(const Core& core, const Word& unjudged) {
  return {
      "nothing moves while " + core.interface.controls.enable.name + " is off",
      [&core, unjudged](Machine& machine) { return moved_in_a_stall(machine, core, unjudged); }};
}

Induction pipeline_induction(const Property& property) {
  const Core& core = *property.core;
  const dut::Controls& controls = core.interface.controls;
  Induction induction = any_stream(core);
  const bool has_valids = controls.start && controls.done;
  if (has_valids)
    induction.lemmas.push_back(
        {controls.done.name + " comes only with a word",
         [&core](Machine& machine) { return stray_done(machine, lag_of(core.protocol)); }});
  if (controls.enable && controls.clock)
    induction.lemmas.push_back(stall_lemma(core, property.unjudged()));
  if (has_valids && controls.reset && controls.clock)
    induction.lemmas.push_back(
        {.name = controls.reset.name + " drops every word in flight",
         .from_any_state =
             [&core](Machine& machine) { return done_after_reset(machine, core.protocol); },
         .of_reset = true});
  return induction;
}

}  // namespace eccsim::prove
