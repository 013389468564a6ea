#include "import/netlist/blif.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "import/netlist/spread_x.hpp"
#include "support/error.hpp"

namespace eccsim::rtl {
namespace {

using Net = dut::Netlist::Net;
using Fields = std::vector<std::string_view>;

std::string_view without_index(std::string_view name) {
  return name.ends_with(']') ? name.substr(0, name.rfind('[')) : name;
}

class BlifReader {
public:
  explicit BlifReader(const Labels& labels) : labels_(labels) {}

  void read_line(const Fields& words) {
    const std::string_view command = words[0];
    const bool follows_register = std::exchange(in_register_, command == ".latch");
    if (command == ".inputs" || command == ".outputs") {
      (command == ".inputs" ? inputs_ : outputs_).assign(words.begin() + 1, words.end());
    } else if (command == ".names") {
      add_gate(words);
    } else if (command == ".latch") {
      add_register(words);
    } else if (command == ".cname") {
      if (follows_register) name_register(words.at(1));
    } else if (command == ".subckt" && words.at(1) == kTaintCell) {
      add_taint(words);
    } else if (command == ".subckt" && words.at(1) == "$anyseq") {
      for (const std::string_view pin : std::span(words).subspan(2))
        netlist_.unknowns[net_at(pin)] = "an x in a reset value, or in a word of an array";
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
    std::erase_if(netlist_.gates,
                  [&](const auto& gate) { return names_[gate.output] == "$undef"; });
    sort_gates();
    netlist_.nets = names_.size();
    explain_free_nets();
    spread_x(netlist_);
    return std::move(netlist_);
  }

private:
  // Each use of x is a net of its own, as each may have another value. So is each "".
  Net net_named(std::string_view name) {
    const auto next = static_cast<Net>(names_.size());
    const Net net =
        name == "$undef" || name.empty() ? next : nets_.try_emplace(name, next).first->second;
    if (net == next) {
      names_.push_back(name);
      driven_.push_back(false);
    }
    return net;
  }

  // "A[2]=name"
  Net net_at(std::string_view pin) { return net_named(pin.substr(pin.find('=') + 1)); }

  [[nodiscard]] Label label_of(Net net) const {
    const auto found = labels_.find(without_index(names_[net]));
    return found == labels_.end() ? Label() : found->second;
  }

  void add_taint(const Fields& words) {
    Net taint = net_named("$false");
    for (const std::string_view pin : std::span(words).subspan(2)) {
      if (pin.starts_with('Y')) continue;
      const Net before = std::exchange(taint, drive(net_named("")));
      netlist_.gates.push_back({taint, 2, {before, net_at(pin)}, 0});
    }
    for (const std::string_view pin : std::span(words).subspan(2)) {
      if (pin.starts_with('Y')) netlist_.gates.push_back({drive(net_at(pin)), 1, {taint}, 0});
    }
  }

  // Only those that something reads.
  void explain_free_nets() {
    std::map<Net, std::string> known = std::exchange(netlist_.unknowns, {});
    const auto explain = [&](Net net) {
      if (driven_[net] && names_[net] != "$undef") return;
      const std::string cause = known.contains(net) ? known[net] : label_of(net).text();
      netlist_.unknowns[net] = cause.empty() ? "an x" : cause;
    };
    for (const auto& gate : netlist_.gates)
      std::ranges::for_each(std::span(gate.inputs).first(gate.count), explain);
    for (const auto& [name, nets] : netlist_.outputs) std::ranges::for_each(nets, explain);
    for (const auto& flop : netlist_.registers) {
      explain(flop.d);
      explain(flop.clock.value_or(flop.d));
    }
  }

  // Whatever comes back round is free. A loop that is never closed, as in an always_comb whose ifs
  // cover every case, then costs no proof.
  Net cut_loop(Net net) {
    Label label = label_of(net);
    label.what = (label.what.empty() ? "a signal" : label.what) + " depends on its own value";
    const Net free = net_named("");
    netlist_.unknowns[free] = label.text();
    return free;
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

  // The cell is called as the bit that it drove, and then its type: "%12[3]$_DFF_P_". A word of a
  // memory has no label, but the memory's own name.
  void name_register(std::string_view cell) {
    const std::size_t type = cell.rfind("$_");
    if (type == std::string_view::npos) return;
    const std::string_view bit = cell.substr(0, type);
    const std::string_view wire = without_index(bit);
    dut::Netlist::Register& flop = netlist_.registers.back();
    if (const auto own = labels_.find(bit); own != labels_.end()) {
      flop.name = own->second.what;
      flop.variable = without_index(flop.name);
    } else if (const auto whole = labels_.find(wire); whole != labels_.end()) {
      flop.variable = whole->second.what;
      flop.name = flop.variable + std::string(bit.substr(wire.size()));
    } else {
      flop.name = bit;
      flop.variable = without_index(wire);
    }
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
    std::vector<dut::Netlist::Gate*> driver(names_.size());
    for (auto& gate : netlist_.gates) driver[gate.output] = &gate;
    std::vector<Mark> marks(names_.size());
    std::vector<dut::Netlist::Gate> sorted;
    std::vector<Net> stack;
    for (const auto& [name, nets] : netlist_.outputs)
      stack.insert(stack.end(), nets.begin(), nets.end());
    for (const auto& flop : netlist_.registers)
      stack.insert(stack.end(), {flop.d, flop.clock.value_or(flop.d)});
    while (!stack.empty()) {
      const Net net = stack.back();
      dut::Netlist::Gate* gate = driver[net];
      if (gate == nullptr || marks[net] != Mark::waiting) {
        if (marks[net] == Mark::open) sorted.push_back(*gate);
        marks[net] = Mark::placed;
        stack.pop_back();
        continue;
      }
      marks[net] = Mark::open;
      for (Net& input : std::span(gate->inputs).first(gate->count)) {
        if (marks[input] == Mark::waiting) stack.push_back(input);
        if (marks[input] == Mark::open) input = cut_loop(input);
      }
    }
    netlist_.gates = std::move(sorted);
  }

  const Labels& labels_;
  dut::Netlist netlist_;
  std::unordered_map<std::string_view, Net> nets_;
  Fields names_;
  std::vector<bool> driven_;
  Fields inputs_;
  Fields outputs_;
  bool in_register_ = false;
};

}  // namespace

dut::Netlist read_blif(std::string_view text, const dut::Module& module, const Labels& labels) {
  BlifReader reader(labels);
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
