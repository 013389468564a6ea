// In a pipeline, every cycle but those of the two frames has a free word and a free start, so one
// run stands for all traffic. Any other core gets one earlier frame, and free words where it must
// ignore them.
#include "upset/script.hpp"

namespace eccsim::upset {
namespace {

Moment moment_of(prove::Machine& machine, const Inventory& inventory) {
  Moment moment{machine.state(), machine.result(), machine.done(), {}};
  for (const std::string& flag : inventory.flags) {
    for (const Lit lit : machine.output(flag)) moment.flags.push_back(lit);
  }
  return moment;
}

}  // namespace

Script::Script(const prove::Subject& tested, const dut::Netlist& gates, const Inventory& stock)
    : subject(tested), netlist(gates), inventory(stock), machine(circuit, gates, interface()) {
  constexpr int kIdleCycles = 2;
  machine.reset(timing());
  due = find_due();
  period = due + kIdleCycles;
  const int before = timing().pipelined ? std::max(due, kIdleCycles) : kIdleCycles;
  first = period;
  slots = {{{first + before, subject.wires_in(circuit)},
            {first + before + period, subject.wires_in(circuit)}}};
  last = origin() + period - 1;
  std::ranges::fill(slots[1].wires.flips, prove::kFalse);

  const bool has_start = static_cast<bool>(interface().controls.start);
  drives.resize(slots[1].start + period);
  for (prove::Drive& drive : drives)
    drive = {machine.any_word(), timing().pipelined && has_start ? circuit.input() : prove::kFalse};
  if (!timing().pipelined) add_frame(0, machine.any_word());
  for (const auto& [start, wires] : slots) {
    Lits word = wires.clean;
    for (std::size_t i = 0; i < word.size(); ++i)
      word[i] = circuit.xor_gate(word[i], wires.flips[i]);
    add_frame(start, word);
  }

  prove::Machine running = machine;
  for (const prove::Drive& drive : drives) {
    running.settle(drive, false);
    golden.push_back(moment_of(running, inventory));
    running.take_edge();
    nets.push_back(running.nets());
  }
}

// A `done` that follows edge n shows in cycle n + 1.
int Script::find_due() {
  if (timing().fixed) return timing().max_latency;
  if (timing().pipelined) return timing().max_latency + 1;
  prove::Circuit scratch;
  prove::Machine trial(scratch, netlist, interface());
  trial.reset(timing());
  const Lits word = trial.any_word();
  for (int cycle = 0; cycle <= timing().max_latency; ++cycle) {
    trial.clock({word, prove::constant(cycle == 0)});
    if (cycle > 0 && trial.done() == prove::kTrue) return cycle;
  }
  return timing().max_latency + 1;
}

void Script::add_frame(int start, const Lits& word) {
  drives[start] = {word, prove::kTrue};
  for (int i = 1; i <= due && !timing().pipelined && !timing().strict; ++i)
    drives[start + i].word = word;
}

Trace Script::disturbed(prove::Circuit& copy, int at, const Lits& state) const {
  Trace trace = golden;
  prove::Machine running = machine;
  running.move_to(copy);
  running.set_state(state);
  for (std::size_t cycle = at; cycle < trace.size() && running.state() != golden[cycle].state;
       ++cycle) {
    running.settle_like(nets[cycle]);
    trace[cycle] = moment_of(running, inventory);
    running.take_edge();
  }
  return trace;
}

}  // namespace eccsim::upset
