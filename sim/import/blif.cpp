#include "import/blif.hpp"

#include <algorithm>
#include <unordered_map>

#include "support/error.hpp"

namespace eccsim::rtl {
namespace {

using Net = dut::Netlist::Net;
using Fields = std::vector<std::string_view>;

class BlifReader {
public:
  void read_line(const Fields& words) {
    const std::string_view command = words[0];
    if (command == ".inputs" || command == ".outputs") {
      (command == ".inputs" ? inputs_ : outputs_).assign(words.begin() + 1, words.end());
    } else if (command == ".names") {
      add_gate(words);
    } else if (command == ".latch") {
      add_register(words);
    } else if (command[0] == '0' || command[0] == '1' || command[0] == '-') {
      add_cube(command);
    } else if (command != "#" && command != ".model" && command != ".end") {
      throw Error("it has a cell that is no gate or register: {}", words[words.size() > 1 ? 1 : 0]);
    }
  }

  dut::Netlist finish(const dut::Module& module) {
    for (const dut::Port& port : module.inputs) {
      for (const Net net : netlist_.inputs[port.name] = nets_of(port, inputs_)) drive(net);
    }
    for (const dut::Port& port : module.outputs)
      netlist_.outputs[port.name] = nets_of(port, outputs_);
    netlist_.nets = names_.size();
    std::erase_if(netlist_.gates,
                  [&](const auto& gate) { return names_[gate.output] == "$undef"; });
    sort_gates();
    return std::move(netlist_);
  }

private:
  // Each use of x is a net of its own, as each may have another value.
  Net net_named(std::string_view name) {
    const auto next = static_cast<Net>(names_.size());
    const Net net = name == "$undef" ? next : nets_.try_emplace(name, next).first->second;
    if (net == next) {
      names_.push_back(name);
      driven_.push_back(false);
    }
    return net;
  }

  Net drive(Net net) {
    if (driven_[net]) throw Error("{} has two drivers", names_[net]);
    driven_[net] = true;
    return net;
  }

  void add_gate(const Fields& words) {
    dut::Netlist::Gate gate{.output = drive(net_named(words.back())),
                            .count = static_cast<int>(words.size()) - 2};
    if (gate.count > std::ssize(gate.inputs))
      throw Error("the gate of {} has too many inputs", words.back());
    for (int i = 0; i < gate.count; ++i) gate.inputs.at(i) = net_named(words[i + 1]);
    netlist_.gates.push_back(gate);
  }

  // Yosys lists the inputs for which a gate gives 1.
  void add_cube(std::string_view cube) {
    dut::Netlist::Gate& gate = netlist_.gates.at(netlist_.gates.size() - 1);
    for (int row = 0; row < 1 << gate.count; ++row) {
      bool matches = true;
      for (int i = 0; i < gate.count; ++i)
        matches = matches && cube.at(i) != ((row >> i & 1) != 0 ? '0' : '1');
      if (matches) gate.table |= 1 << row;
    }
  }

  void add_register(const Fields& words) {
    dut::Netlist::Register added{.d = net_named(words.at(1)), .q = drive(net_named(words.at(2)))};
    if (words.size() > 4 && (words[3] == "re" || words[3] == "fe")) {
      added.clock = net_named(words[4]);
      added.rising = words[3] == "re";
    }
    if (words.back() == "0" || words.back() == "1") added.initial = words.back() == "1";
    netlist_.registers.push_back(added);
  }

  // The bits of a port are listed from the least significant, whatever its range.
  std::vector<Net> nets_of(const dut::Port& port, const Fields& listed) {
    const std::string start = port.name + '[';
    std::vector<Net> nets;
    for (const std::string_view name : listed) {
      if (name == port.name || name.starts_with(start)) nets.push_back(net_named(name));
    }
    if (std::ssize(nets) != port.width)
      throw Error("{} has {} bits for Yosys, and {} for Verilator", port.name, nets.size(),
                  port.width);
    return nets;
  }

  void sort_gates() {
    enum class Mark : std::uint8_t { waiting, open, placed };
    std::vector<const dut::Netlist::Gate*> driver(netlist_.nets);
    for (const auto& gate : netlist_.gates) driver[gate.output] = &gate;
    std::vector<Mark> marks(netlist_.nets);
    std::vector<dut::Netlist::Gate> sorted;
    std::vector<Net> stack;
    for (const auto& [name, nets] : netlist_.outputs)
      stack.insert(stack.end(), nets.begin(), nets.end());
    for (const auto& flop : netlist_.registers)
      stack.insert(stack.end(), {flop.d, flop.clock.value_or(flop.d)});
    while (!stack.empty()) {
      const Net net = stack.back();
      const dut::Netlist::Gate* gate = driver[net];
      if (gate == nullptr || marks[net] != Mark::waiting) {
        if (marks[net] == Mark::open) sorted.push_back(*gate);
        marks[net] = Mark::placed;
        stack.pop_back();
        continue;
      }
      marks[net] = Mark::open;
      for (const Net input : std::span(gate->inputs).first(gate->count)) {
        if (marks[input] == Mark::open)
          throw Error("{} lies on a loop without a register", names_[input]);
        if (marks[input] == Mark::waiting) stack.push_back(input);
      }
    }
    netlist_.gates = std::move(sorted);
  }

  dut::Netlist netlist_;
  std::unordered_map<std::string_view, Net> nets_;
  Fields names_;
  std::vector<bool> driven_;
  Fields inputs_;
  Fields outputs_;
};

}  // namespace

dut::Netlist read_blif(std::string_view text, const dut::Module& module) {
  BlifReader reader;
  Fields words;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = at;
    while (end < text.size() && text[end] != ' ' && text[end] != '\n') ++end;
    if (end > at) words.push_back(text.substr(at, end - at));
    if (words.empty() || (end < text.size() && text[end] == ' ')) continue;
    reader.read_line(words);
    words.clear();
  }
  return reader.finish(module);
}

}  // namespace eccsim::rtl
