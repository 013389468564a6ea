#include "prove/unroll.hpp"

#include <algorithm>
#include <utility>

namespace eccsim::prove {
namespace {

constexpr Lit kUnset = ~Lit{0};

struct Drive {
  Lits word;
  Lit start = kFalse;
  Lit reset = kFalse;
  Lit enable = kTrue;
};

class Stepper {
public:
  Stepper(Circuit& circuit, const dut::Netlist& netlist, const dut::Interface& interface)
      : circuit_(circuit), netlist_(netlist), interface_(interface) {
    for (const auto& flop : netlist.registers)
      state.push_back(flop.initial && flop.clock ? constant(*flop.initial) : circuit.input());
    find_clocked();
  }

  [[nodiscard]] Lits any_word() const { return circuit_.inputs(interface_.word_width()); }

  void settle(const Drive& drive, bool clk) {
    nets_.assign(netlist_.nets, kUnset);
    set_inputs(drive, clk);
    for (std::size_t i = 0; i < state.size(); ++i) {
      if (clocked_.empty() || clocked_[i]) nets_[netlist_.registers[i].q] = state[i];
    }
    for (const auto& gate : netlist_.gates)
      nets_[gate.output] = function_of(gate, gate.count, gate.table);
  }

  void take_edge() {
    for (std::size_t i = 0; i < state.size(); ++i)
      state[i] = clocked_[i] ? net(netlist_.registers[i].d) : circuit_.input();
  }

  void clock(const Drive& drive) {
    settle(drive, false);
    take_edge();
  }

  // Without a reset, idle cycles push the power-up state out.
  void reset(const Timing& timing) {
    constexpr int kResetEdges = 3;
    if (state.empty()) return;
    const int edges = kResetEdges + (interface_.controls.reset ? 0 : timing.max_latency);
    for (int i = 0; i < edges; ++i) clock({.word = any_word(), .reset = kTrue});
    for (int i = 0; i < kRestEdges; ++i) clock({.word = any_word()});
  }

  Lits result() {
    Lits lits;
    for (const dut::Port& port : interface_.outputs) {
      for (const auto bit : netlist_.outputs.at(port.name)) lits.push_back(net(bit));
    }
    return lits;
  }

  Lit done() {
    const dut::Control& pin = interface_.controls.done;
    return pin ? net(netlist_.outputs.at(pin.name)[0]) ^ constant(pin.active_low) : kTrue;
  }

  [[nodiscard]] bool has_odd_registers() const { return std::ranges::count(clocked_, false) > 0; }

  Lits state;

private:
  Lit net(dut::Netlist::Net number) {
    if (nets_[number] == kUnset) nets_[number] = circuit_.input();
    return nets_[number];
  }

  void set_inputs(const Drive& drive, bool clk) {
    for (const auto& [name, bits] : netlist_.inputs) {
      const auto tie = std::ranges::find(interface_.ties, name, &dut::Tie::port);
      for (int i = 0; i < std::ssize(bits); ++i)
        nets_[bits[i]] = constant(tie != interface_.ties.end() && tie->value.test(i));
    }
    const dut::Controls& controls = interface_.controls;
    for (const auto& [control, lit] : {std::pair{&controls.clock, constant(clk)},
                                       {&controls.reset, drive.reset},
                                       {&controls.start, drive.start},
                                       {&controls.enable, drive.enable}}) {
      if (*control)
        nets_[netlist_.inputs.at(control->name)[0]] = lit ^ constant(control->active_low);
    }
    const auto& feed = interface_.feed;
    const Lits pins =
        feed ? circuit_.sum(drive.word, feed->rows, feed->offset, width_of(interface_.inputs))
             : drive.word;
    std::size_t next = 0;
    for (const dut::Port& port : interface_.inputs) {
      for (const auto bit : netlist_.inputs.at(port.name)) nets_[bit] = pins.at(next++);
    }
  }

  // Of the gate's first `count` inputs. The select of a multiplexer is its last.
  Lit function_of(const dut::Netlist::Gate& gate, int count, unsigned table) {
    if (count == 0) return table & 1;
    const Lit select = net(gate.inputs.at(count - 1));
    const Lit if_false = function_of(gate, count - 1, table);
    const Lit if_true = function_of(gate, count - 1, table >> (1 << (count - 1)));
    return circuit_.mux(select, if_false, if_true);
  }

  // A register counts only if it has its edge with ours, whatever else happens.
  void find_clocked() {
    if (state.empty()) return;
    const Lits initial = std::exchange(state, circuit_.inputs(state.size()));
    const Drive drive{any_word(), circuit_.input(), circuit_.input(), circuit_.input()};
    std::vector<bool> clocked(state.size(), true);
    for (const bool clk : {false, true}) {
      settle(drive, clk);
      for (std::size_t i = 0; i < state.size(); ++i) {
        const auto& flop = netlist_.registers[i];
        clocked[i] = clocked[i] && flop.clock && net(*flop.clock) == constant(clk == flop.rising);
      }
    }
    clocked_ = clocked;
    state = initial;
  }

  Circuit& circuit_;
  const dut::Netlist& netlist_;
  const dut::Interface& interface_;
  std::vector<bool> clocked_;
  Lits nets_;
};

// By induction: those that have a constant after the reset, and keep it whatever the others do.
Lits constant_registers(const dut::Netlist& netlist, const dut::Interface& interface,
                        const Timing& timing) {
  Circuit scratch;
  Stepper stepper(scratch, netlist, interface);
  stepper.reset(timing);
  Lits constants = stepper.state;
  for (bool changed = !constants.empty(); changed;) {
    for (std::size_t i = 0; i < constants.size(); ++i)
      stepper.state[i] = constants[i] <= kTrue ? constants[i] : scratch.input();
    stepper.clock(
        {.word = stepper.any_word(), .start = scratch.input(), .enable = scratch.input()});
    changed = false;
    for (std::size_t i = 0; i < constants.size(); ++i) {
      if (constants[i] > kTrue || constants[i] == stepper.state[i]) continue;
      constants[i] = kUnset;
      changed = true;
    }
  }
  return constants;
}

}  // namespace

Unrolled unroll(Circuit& circuit, const dut::Netlist& netlist, const dut::Interface& interface,
                const Timing& timing, const Lits& word, History history) {
  Stepper stepper(circuit, netlist, interface);
  Unrolled frame{.result = Lits(width_of(interface.outputs)),
                 .done = kFalse,
                 .has_odd_registers = stepper.has_odd_registers()};
  if (history == History::any) {
    stepper.state = constant_registers(netlist, interface, timing);
    for (Lit& lit : stepper.state) lit = lit <= kTrue ? lit : circuit.input();
  } else {
    stepper.reset(timing);
  }
  for (int i = 0; history == History::after_words && i < timing.max_latency + kRestEdges; ++i)
    stepper.clock({.word = frame.before.emplace_back(stepper.any_word()), .start = kTrue});

  Lit early = kFalse;
  for (int cycle = 0; cycle <= timing.max_latency && frame.done != kTrue; ++cycle) {
    Drive drive{.word = word, .start = constant(cycle == 0)};
    if (cycle > 0 && history == History::any) drive = {stepper.any_word(), circuit.input()};
    if (cycle > 0 && history == History::after_words)
      drive = {frame.after.emplace_back(stepper.any_word()), kTrue};
    stepper.settle(drive, false);
    if (!timing.fixed) {
      stepper.take_edge();
      stepper.settle(drive, true);
    }
    if (cycle >= timing.min_latency) {
      const Lits now = stepper.result();
      for (std::size_t i = 0; i < now.size(); ++i)
        frame.result[i] = circuit.mux(frame.done, now[i], frame.result[i]);
      frame.done = circuit.or_gate(frame.done, stepper.done());
    } else if (history == History::alone && !timing.fixed) {
      early = circuit.or_gate(early, stepper.done());
    }
    if (timing.fixed) stepper.take_edge();
    frame.latency = cycle;
  }
  frame.done = circuit.and_gate(frame.done, negated(early));
  return frame;
}

Unrolled unroll_script(Circuit& circuit, const dut::Netlist& netlist,
                       const dut::Interface& interface, int latency, const Lits& words) {
  const int width = interface.word_width();
  const int cycles = static_cast<int>(words.size()) / width;
  Stepper stepper(circuit, netlist, interface);
  for (int cycle = 0; cycle < cycles + latency; ++cycle) {
    if (cycle > 0) stepper.take_edge();
    const auto word = words.begin() + std::min(cycle, cycles - 1) * width;
    stepper.settle({.word = {word, word + width}}, false);
  }
  return {.result = stepper.result(), .has_odd_registers = stepper.has_odd_registers()};
}

}  // namespace eccsim::prove
