#include "upset/inventory.hpp"

#include <fmt/ranges.h>

#include <set>

#include "result/upsets.hpp"
#include "support/text.hpp"

namespace eccsim::upset {
namespace {

// With every input free, since a flip-flop is there even if a tie makes it idle.
std::vector<bool> live_flops(const dut::Netlist& netlist, const dut::Interface& interface,
                             const std::vector<std::string>& flags, const Word& ignored) {
  dut::Interface open{interface.module, {}, interface.outputs};
  open.controls.clock = interface.controls.clock;
  open.controls.done = interface.controls.done;
  open.controls.in_ready = interface.controls.in_ready;
  for (const auto& [name, bits] : netlist.inputs) {
    if (name != open.controls.clock.name)
      open.inputs.push_back({name, static_cast<int>(bits.size())});
  }
  for (const std::string& flag : flags) open.outputs.push_back({flag});
  Circuit circuit;
  prove::Machine machine(circuit, netlist, open);
  Lits state = circuit.inputs(netlist.registers.size());
  const prove::Drive drive{machine.any_word()};
  for (bool changed = true; std::exchange(changed, false);) {
    machine.set_state(state);
    machine.clock(drive);
    for (std::size_t i = 0; i < state.size(); ++i) {
      const Lit next = machine.state()[i];
      if (next > kTrue || next == state[i] || netlist.registers[i].initial == (next == kFalse))
        continue;
      state[i] = next;
      changed = true;
    }
  }
  machine.set_state(state);
  return prove::observed_registers(machine, ignored);
}

std::set<std::string> outputs_judged_by(const prove::Property& property) {
  const dut::Interface& pins = property.core->interface;
  const std::vector<Word> ignored = values_of(pins.outputs, property.unjudged());
  std::set<std::string> names = {pins.controls.done.name};
  for (std::size_t i = 0; i < ignored.size(); ++i) {
    if (ignored[i].weight() < pins.outputs[i].width) names.insert(pins.outputs[i].name);
  }
  return names;
}

}  // namespace

Inventory inventory_of(const dut::Netlist& netlist, const prove::Property& property,
                       const prove::Property* other_job) {
  const dut::Interface& interface = property.core->interface;
  const auto foreign =
      other_job != nullptr ? outputs_judged_by(*other_job) : std::set<std::string>();
  Inventory inventory;
  for (const auto& [name, bits] : netlist.outputs) {
    if (!interface.controls.has(name) && !foreign.contains(name) &&
        std::ranges::count(interface.outputs, name, &dut::Port::name) == 0)
      inventory.flags.push_back(name);
  }
  Word foreign_bits;
  for (int at = 0; const dut::Port& port : interface.outputs) {
    if (foreign.contains(port.name)) foreign_bits |= Word::ones(port.width) << at;
    at += port.width;
  }
  inventory.live =
      live_flops(netlist, interface, inventory.flags, property.unjudged() & foreign_bits);
  inventory.steering = live_flops(netlist, interface, {}, property.unjudged());

  Circuit circuit;
  const prove::Machine machine(circuit, netlist, interface);
  std::map<std::string, std::vector<std::size_t>> by_name;
  std::set<std::string> unclocked;
  for (std::size_t i = 0; i < netlist.registers.size(); ++i) {
    const std::string& name = netlist.registers[i].variable;
    if (!machine.is_clocked(i)) {
      unclocked.insert(name.empty() ? "a latch" : name);
    } else if (inventory.live[i]) {
      by_name[name].push_back(i);
    }
  }
  if (!unclocked.empty())
    inventory.left_out.push_back(
        fmt::format("what the clock's rising edge does not load ({})", fmt::join(unclocked, ", ")));
  const auto leave_out = [&](const std::string& name, std::size_t bits) {
    inventory.left_out.push_back(
        fmt::format("{} ({} bits, past the limit of {})", name, grouped(bits), grouped(kMostBits)));
  };
  for (const auto& [name, bits] : netlist.memories) leave_out(name, bits);
  for (auto& [name, flops] : by_name) {
    if (flops.size() > kMostBits) {
      leave_out(name, flops.size());
      continue;
    }
    std::ranges::stable_sort(flops, {},
                             [&](std::size_t i) { return bit_order(netlist.registers[i].name); });
    inventory.registers.push_back({name, std::move(flops)});
  }
  return inventory;
}

}  // namespace eccsim::upset
