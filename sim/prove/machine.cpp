#include "prove/machine.hpp"

#include <algorithm>
#include <utility>

namespace eccsim::prove {
namespace {

constexpr Lit kUnset = ~Lit{0};
constexpr const char* kPowerUp = "the power-up state";
constexpr const char* kOtherClock = "a latch, or a register on another clock or edge";

}  // namespace

Machine::Machine(Circuit& circuit, const dut::Netlist& netlist, const dut::Interface& interface)
    : circuit_(&circuit), netlist_(&netlist), interface_(&interface) {
  find_clocked();
  for (std::size_t i = 0; i < state_.size(); ++i) {
    const auto& initial = netlist.registers[i].initial;
    state_[i] = initial && clocked_[i] ? constant(*initial) : unknown_state(kPowerUp);
  }
}

Lit Machine::unknown_state(const std::string& what) {
  return unknowns_->state[what].emplace_back(circuit_->input());
}

Lits Machine::any_word(const SteadyBits& steady) const {
  Lits word = any_word();
  for (const int i : steady.mask.positions()) word[i] = constant(steady.value.test(i));
  return word;
}

void Machine::settle(const Drive& drive, bool clk) {
  nets_.assign(netlist_->nets, kUnset);
  set_inputs(drive, clk);
  for (std::size_t i = 0; i < state_.size(); ++i) {
    const bool known = clocked_.empty() || clocked_[i];
    nets_[netlist_->registers[i].q] =
        known ? state_[i] : unknowns_->x[kOtherClock].emplace_back(circuit_->input());
  }
  for (const auto& gate : netlist_->gates)
    nets_[gate.output] = function_of(gate, gate.count, gate.table);
}

void Machine::settle_like(const Lits& nets, std::optional<Lit> start) {
  nets_ = nets;
  if (const dut::Control& pin = interface_->controls.start; pin && start)
    nets_[netlist_->inputs.at(pin.name)[0]] = *start ^ constant(pin.active_low);
  for (std::size_t i = 0; i < state_.size(); ++i) {
    if (clocked_[i]) nets_[netlist_->registers[i].q] = state_[i];
  }
  for (const auto& gate : netlist_->gates) {
    bool differs = false;
    for (int i = 0; i < gate.count; ++i) differs |= nets_[gate.inputs[i]] != nets[gate.inputs[i]];
    if (differs) nets_[gate.output] = function_of(gate, gate.count, gate.table);
  }
}

void Machine::take_edge() {
  for (std::size_t i = 0; i < state_.size(); ++i) {
    if (clocked_[i]) state_[i] = net(netlist_->registers[i].d);
  }
}

Lits Machine::clock(const Drive& drive) {
  words_.push_back(drive.word);
  settle(drive, false);
  Lits before = result();
  take_edge();
  return before;
}

void Machine::reset(const Protocol& protocol, const SteadyBits& steady) {
  constexpr int kResetEdges = 3;
  if (state_.empty()) return;
  const int edges = kResetEdges + (interface_->controls.reset ? 0 : protocol.max_latency);
  for (int i = 0; i < edges + kRestEdges; ++i) {
    const Lits word = any_word(steady);
    Lits& unreplayed = unknowns_->state["the inputs around the reset"];
    unreplayed.insert(unreplayed.end(), word.begin(), word.end());
    clock({.word = word, .reset = constant(i < edges)});
  }
}

void Machine::forget(const Lits& constants) {
  for (std::size_t i = 0; i < state_.size(); ++i)
    state_[i] =
        constants[i] <= kTrue ? constants[i] : unknown_state("a state that may never arise");
}

Lits Machine::result() {
  Lits lits;
  for (const dut::Port& port : interface_->outputs) {
    for (const Lit lit : output(port.name)) lits.push_back(lit);
  }
  return lits;
}

Lits Machine::output(const std::string& port) {
  Lits lits;
  for (const auto bit : netlist_->outputs.at(port)) lits.push_back(net(bit));
  return lits;
}

Lit Machine::done() { return level_of(interface_->controls.done); }

Lit Machine::in_ready() { return level_of(interface_->controls.in_ready); }

Lit Machine::level_of(const dut::Control& output) {
  return output ? net(netlist_->outputs.at(output.name)[0]) ^ constant(output.active_low) : kTrue;
}

Lit Machine::net(dut::Netlist::Net number) {
  if (nets_[number] != kUnset) return nets_[number];
  const auto named = netlist_->unknowns.find(number);
  const std::string what = named == netlist_->unknowns.end() ? "an x" : named->second;
  return nets_[number] = unknowns_->x[what].emplace_back(circuit_->input());
}

void Machine::set_inputs(const Drive& drive, bool clk) {
  for (const auto& [name, bits] : netlist_->inputs) {
    const auto tie = std::ranges::find(interface_->ties, name, &dut::Tie::port);
    for (int i = 0; i < std::ssize(bits); ++i)
      nets_[bits[i]] = constant(tie != interface_->ties.end() && tie->value.test(i));
  }
  const dut::Controls& controls = interface_->controls;
  for (const auto& [control, lit] : {std::pair{&controls.clock, constant(clk)},
                                     {&controls.reset, drive.reset},
                                     {&controls.start, drive.start},
                                     {&controls.enable, drive.enable},
                                     {&controls.out_ready, drive.ready}}) {
    if (*control)
      nets_[netlist_->inputs.at(control->name)[0]] = lit ^ constant(control->active_low);
  }
  const auto& feed = interface_->feed;
  const Lits pins =
      feed ? circuit_->sum(drive.word, feed->rows, feed->offset, width_of(interface_->inputs))
           : drive.word;
  std::size_t next = 0;
  for (const dut::Port& port : interface_->inputs) {
    for (const auto bit : netlist_->inputs.at(port.name)) nets_[bit] = pins.at(next++);
  }
}

// Of the gate's first `count` inputs. The select of a multiplexer is its last.
Lit Machine::function_of(const dut::Netlist::Gate& gate, int count, unsigned table) {
  if (count == 0) return table & 1;
  const Lit select = net(gate.inputs.at(count - 1));
  const Lit if_false = function_of(gate, count - 1, table);
  const Lit if_true = function_of(gate, count - 1, table >> (1 << (count - 1)));
  return circuit_->mux(select, if_false, if_true);
}

// A register counts only if it has its edge with ours, whatever else happens.
void Machine::find_clocked() {
  state_ = circuit_->inputs(netlist_->registers.size());
  if (state_.empty()) return;
  const Drive drive = any_drive(*this);
  std::vector<bool> clocked(state_.size(), true);
  for (const bool clk : {false, true}) {
    settle(drive, clk);
    for (std::size_t i = 0; i < state_.size(); ++i) {
      const auto& flop = netlist_->registers[i];
      clocked[i] = clocked[i] && flop.clock && net(*flop.clock) == constant(clk == flop.rising);
    }
  }
  clocked_ = clocked;
}

Drive any_drive(const Machine& machine) {
  const Lits controls = machine.circuit().inputs(4);
  return {machine.any_word(), controls[0], controls[1], controls[2], controls[3]};
}

std::vector<bool> observed_registers(Machine machine, const Word& ignored) {
  const Lits before = machine.state();
  machine.settle(any_drive(machine), false);
  Lits roots = {machine.done(), machine.in_ready()};
  const Lits result = machine.result();
  for (int i = 0; i < std::ssize(result); ++i) {
    if (!ignored.test(i)) roots.push_back(result[i]);
  }
  machine.take_edge();
  std::vector<bool> observed(before.size());
  while (!roots.empty()) {
    const auto cone = machine.circuit().cone(std::exchange(roots, {}));
    for (std::size_t i = 0; i < before.size(); ++i) {
      if (observed[i] || !std::ranges::binary_search(cone, node_of(before[i]))) continue;
      observed[i] = true;
      roots.push_back(machine.state()[i]);
    }
  }
  return observed;
}

// The greatest fixed point: suppose that all are constant, and drop each that some move changes.
Lits constant_registers(const dut::Netlist& netlist, const dut::Interface& interface,
                        const Move& first, const std::vector<Move>& moves) {
  Circuit scratch;
  Machine machine(scratch, netlist, interface);
  first(machine);
  Lits constants = machine.state();
  for (bool changed = !constants.empty(); std::exchange(changed, false);) {
    for (const Move& move : moves) {
      machine.forget(constants);
      move(machine);
      for (std::size_t i = 0; i < constants.size(); ++i) {
        if (constants[i] > kTrue || constants[i] == machine.state()[i]) continue;
        constants[i] = kUnset;
        changed = true;
      }
    }
  }
  return constants;
}

}  // namespace eccsim::prove
