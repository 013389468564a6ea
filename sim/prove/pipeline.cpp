// A word's own claim says that `valid` comes with its result, from any state, if the clock enable
// stays on. Two lemmas add the rest. A cycle without a word gives no `valid`. And a stall changes
// no register that a judged output depends on, so any run is like one without stalls.
#include "prove/pipeline.hpp"

namespace eccsim::prove {
namespace {

Drive any_drive(Machine& machine, Lit enable) {
  return {.word = machine.any_word(), .start = machine.circuit().input(), .enable = enable};
}

Lits stray_done(Machine& machine, int latency) {
  machine.settle({.word = machine.any_word()}, false);
  for (int i = 0; i < latency; ++i) {
    machine.take_edge();
    machine.settle(any_drive(machine, kTrue), false);
  }
  return {machine.done()};
}

Lits moved_in_a_stall(Machine& machine, const Word& ignored) {
  const std::vector<bool> observed = observed_registers(machine, ignored);
  const Lits before = machine.state();
  machine.clock(any_drive(machine, kFalse));
  Lits moved;
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (observed[i]) moved.push_back(machine.circuit().xor_gate(before[i], machine.state()[i]));
  }
  return moved;
}

}  // namespace

Induction any_stream(const Protocol& protocol) {
  return {.first = [protocol](Machine& machine) { machine.reset(protocol); },
          .moves = {[](Machine& machine) {
            machine.clock(any_drive(machine, machine.circuit().input()));
          }}};
}

Induction pipeline_induction(const Property& property) {
  const Core& core = *property.core;
  const dut::Controls& controls = core.interface.controls;
  Induction induction = any_stream(core.protocol);
  if (controls.start && controls.done) {
    induction.lemmas.push_back(
        {controls.done.name + " comes only with a word",
         [&core](Machine& machine) { return stray_done(machine, core.protocol.max_latency); }});
  }
  if (controls.enable && controls.clock) {
    Frame clean = property.frame_of({}, {});
    core.reference({&clean, 1});
    induction.lemmas.push_back({"nothing moves while " + controls.enable.name + " is off",
                                [ignored = clean.ignored](Machine& machine) {
                                  return moved_in_a_stall(machine, ignored);
                                }});
  }
  return induction;
}

}  // namespace eccsim::prove
