// An x comes from a constant (the front ends write one for an index out of range), from a net with
// no driver or with two, or from one of the cells in Freer::guard(). Every other cell in kCellKinds
// gives 0s and 1s for 0s and 1s, by its model in Yosys's simlib.v.
#include "import/netlist/free_x.hpp"

#include <array>
#include <regex>
#include <utility>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

using rtlil::Bit;
using rtlil::Cell;
using rtlil::Signal;

struct CellKind {
  const char* types;
  const char* output;
  const char* spoilers;  // one x in these ports makes all of the output x
};

constexpr std::array kCellKinds = {
    CellKind{"$buf $pos $not $and $or $xor $xnor $mux $bwmux $eq $ne $eqx $nex $logic_not "
             "$logic_and $logic_or $reduce_and $reduce_or $reduce_xor $reduce_xnor $reduce_bool",
             "Y", ""},
    CellKind{"$neg $add $sub $mul $div $mod $pow $lt $le $gt $ge", "Y", "A B"},
    CellKind{"$shl $shr $sshl $sshr $shift $shiftx", "Y", "B"},
    CellKind{"$pmux $bmux $demux", "Y", "S"},
    CellKind{"$dff $dffe $adff $adffe $aldff $aldffe $dffsr $dffsre $dlatch", "Q", ""},
    CellKind{"$memrd $memrd_v2", "DATA", "ADDR"},
    CellKind{"$memwr_v2 $meminit $meminit_v2", "", ""},
};

constexpr Bit kZero{.index = 0};
constexpr Bit kOne{.index = 1};
constexpr Bit kX{.index = Bit::kX};

bool is_set(const Cell& cell, const char* parameter) {
  return cell.parameters.at(parameter).ends_with('1');
}

class Freer {
public:
  Freer(rtlil::Module& module, const YosysText& text) : module_(module), text_(text) {}

  Labels run() {
    count_drivers();
    spread_conflicts();
    for (Cell& cell : std::exchange(module_.cells, {})) {
      free_ports(cell);
      guard(std::move(cell));
    }
    for (int wire = 0; wire < std::ssize(nets_); ++wire) free_output(wire);
    add_taints();
    for (int wire = 0; wire < std::ssize(nets_); ++wire) rename(wire);
    return std::move(labels_);
  }

private:
  struct Net {
    int drivers = 0;
    int conflict = -1;  // the wire that has two drivers: this one, or one joined to it by a port
  };

  [[nodiscard]] const CellKind& kind_of(const Cell& cell) const {
    for (const CellKind& kind : kCellKinds) {
      if (among(cell.type, kind.types)) return kind;
    }
    throw Error("it has a cell that is no gate or register: {}",
                Label{cell.type, text_.origin(cell.source).place}.text());
  }

  [[nodiscard]] std::string name_of(int wire) const { return module_.wires[wire].name.substr(1); }
  [[nodiscard]] bool is_named(int wire) const {
    return wire != Bit::kConstant && module_.wires[wire].name[0] == '\\';
  }
  [[nodiscard]] Label about_wire(int wire, const std::string& what) const {
    return {what, text_.origin(module_.wires[wire].source).place};
  }
  [[nodiscard]] Label about_cell(const Cell& cell, const std::string& what) const {
    const auto origin = text_.origin(cell.source);
    return {origin.quote.empty() ? what : fmt::format("{} in `{}`", what, origin.quote),
            origin.place};
  }

  [[nodiscard]] Label about_constant(const Cell& cell) const {
    static const std::regex kLiteral(R"('[sbodh]*[\da-f_]*[xz?])", std::regex::icase);
    const std::string quote = text_.origin(cell.source).quote;
    const auto output = cell.ports.find(kind_of(cell).output);
    if (quote.empty() && output != cell.ports.end() && is_named(output->second.at(0).wire))
      return about_wire(output->second[0].wire, "an x in " + name_of(output->second[0].wire));
    // The x of a multiplexer may also be that of a statement which assigns nothing.
    const bool has_index = among(cell.type, "$mux $pmux") ? quote.ends_with(']')
                                                          : quote.find('[') != std::string::npos;
    const bool selects = has_index && !std::regex_search(quote, kLiteral);
    return about_cell(cell, selects ? "an index out of range" : "an x");
  }

  void count_drivers() {
    for (const rtlil::Wire& wire : module_.wires)
      nets_.emplace_back(wire.width, Net{.drivers = wire.direction == "input" ? 1 : 0});
    for (const Cell& cell : module_.cells) {
      const auto output = cell.ports.find(kind_of(cell).output);
      for (const Bit bit : output == cell.ports.end() ? Signal() : output->second) {
        if (bit.wire == Bit::kConstant)
          throw Error("{}", about_cell(cell, "a driven constant").text());
        Net& net = nets_[bit.wire].at(bit.index);
        if (++net.drivers > 1) net.conflict = bit.wire;
      }
    }
  }

  // Yosys makes a port a one-way connection, but both its sides are one net.
  void spread_conflicts() {
    const auto scope_of = [&](Bit bit) {
      const std::string name = name_of(bit.wire);
      return name.substr(0, name.rfind('.') + 1);
    };
    for (bool changed = true; std::exchange(changed, false);) {
      for (const Cell& cell : module_.cells) {
        if (cell.type != rtlil::kConnection) continue;
        const Signal& sources = cell.ports.at("A");
        const Signal& targets = cell.ports.at("Y");
        for (std::size_t i = 0; i < sources.size(); ++i) {
          const Bit from = sources[i];
          const int conflict = nets_[targets[i].wire][targets[i].index].conflict;
          if (conflict < 0 || !is_named(from.wire) || scope_of(from) == scope_of(targets[i]) ||
              nets_[from.wire][from.index].conflict >= 0)
            continue;
          nets_[from.wire][from.index].conflict = conflict;
          changed = true;
        }
      }
    }
  }

  Signal new_wire(std::size_t width) {
    const int wire = static_cast<int>(module_.wires.size());
    module_.wires.push_back({fmt::format("$w{}", wire), static_cast<int>(width)});
    return module_.bits_of(wire);
  }

  Signal new_input(std::size_t width, const Label& label) {
    Signal bits = new_wire(width);
    rtlil::Wire& wire = module_.wires.back();
    wire.name = fmt::format("\\%{}", module_.wires.size() - 1);
    wire.direction = "input";
    labels_[wire.name.substr(1)] = label;
    return bits;
  }

  // What a reader of `bit` gets.
  Bit value_of(Bit bit) {
    if (bit.wire == Bit::kConstant) return bit;
    const auto [drivers, conflict] = nets_[bit.wire].at(bit.index);
    if (drivers == 1 && conflict < 0) return bit;
    if (conflict < 0) {
      const rtlil::Wire& wire = module_.wires[bit.wire];
      if (bit.index < std::ssize(wire.initial) && wire.initial[bit.index] != kX)
        return wire.initial[bit.index];
      if (const auto pull = text_.origin(wire.source).pull) return *pull ? kOne : kZero;
    }
    auto [twin, added] = twins_.try_emplace({bit.wire, conflict});
    if (added) {
      twin->second =
          new_input(module_.wires[bit.wire].width,
                    conflict < 0 ? about_wire(bit.wire, name_of(bit.wire) + " has no driver")
                                 : about_wire(conflict, name_of(conflict) + " has two drivers"));
    }
    return twin->second[bit.index];
  }

  void free_ports(Cell& cell) {
    // The x's of a memory's first contents stay until it is mapped.
    if (cell.type.starts_with("$meminit")) return;
    for (auto& [port, bits] : cell.ports) {
      if (port == kind_of(cell).output || (cell.type.starts_with("$memrd") && port != "ADDR"))
        continue;
      const auto count = std::ranges::count(bits, kX);
      const Signal free = count > 0 ? new_input(count, about_constant(cell)) : Signal();
      std::size_t next = 0;
      for (Bit& bit : bits) bit = bit == kX ? free[next++] : value_of(bit);
    }
    const auto output = cell.ports.find(kind_of(cell).output);
    if (output == cell.ports.end()) return;
    for (Bit& bit : output->second) {
      if (nets_[bit.wire][bit.index].conflict >= 0) bit = new_wire(1)[0];
    }
  }

  void free_output(int wire) {
    if (module_.wires[wire].direction != "output") return;
    for (const Bit bit : module_.bits_of(wire)) {
      if (const Bit value = value_of(bit); value != bit)
        module_.cells.push_back({rtlil::kConnection, {}, {{"A", {value}}, {"Y", {bit}}}});
    }
  }

  // An unsigned cell with two operands.
  void add(const char* type, const Signal& a, const Signal& b, const Signal& y) {
    Cell cell{type, {{"A_SIGNED", "0"}, {"B_SIGNED", "0"}}, {{"A", a}, {"B", b}, {"Y", y}}};
    for (const auto& [port, bits] : cell.ports)
      cell.parameters[port + "_WIDTH"] = std::to_string(bits.size());
    module_.cells.push_back(std::move(cell));
  }

  Bit add_test(const char* type, const Signal& a, const Signal& b) {
    const Signal result = new_wire(1);
    add(type, a, b, result);
    return result[0];
  }

  // Drives `output` with `value` while `defined`, and else leaves it free.
  void add_choice(const Signal& output, Bit defined, const Signal& value, const Label& label) {
    module_.cells.push_back(
        {"$mux",
         {{"WIDTH", std::to_string(output.size())}},
         {{"A", new_input(output.size(), label)}, {"B", value}, {"S", {defined}}, {"Y", output}}});
  }

  // Gives the port a new wire, and returns what it drove.
  Signal divert(Cell& cell, const char* port) {
    return std::exchange(cell.ports.at(port), new_wire(cell.ports.at(port).size()));
  }

  // Cuts the address to the bits that memory_map reads, and tells whether it was in range.
  Bit narrow_address(Cell& cell) {
    const rtlil::Memory& memory = module_.memories.at(cell.memory());
    if (memory.offset < 0) throw Error("{}", about_cell(cell, "an array below index 0").text());
    const auto number = [](int value) {
      Signal bits;
      for (; bits.empty() || value != 0; value /= 2) bits.push_back({.index = value % 2});
      return bits;
    };
    Signal& address = cell.ports.at("ADDR");
    const Signal last = number(memory.offset + memory.size - 1);
    Bit inside = add_test("$and", {add_test("$ge", address, number(memory.offset))},
                          {add_test("$le", address, last)});
    // The cell does not say whether its address is signed, but the wire does.
    const Bit top = address.back();
    if (top.wire != Bit::kConstant && module_.wires[top.wire].is_signed &&
        top.index == module_.wires[top.wire].width - 1)
      inside = add_test("$gt", {inside}, {top});
    address.resize(last.size(), kZero);
    cell.parameters["ABITS"] = std::to_string(address.size());
    return inside;
  }

  void guard(Cell cell) {
    auto& ports = cell.ports;
    if (among(cell.type, "$div $mod")) {
      const Signal output = divert(cell, "Y");
      add_choice(output, add_test("$ne", ports["B"], {kZero}), ports["Y"],
                 about_cell(cell, "a division by 0"));
    } else if (cell.type == "$shiftx") {
      // The same shift of all ones tells which bits come from inside.
      cell.type = "$shift";
      cell.parameters["A_SIGNED"] = "0";
      const Signal output = divert(cell, "Y");
      Cell inside = cell;
      divert(inside, "Y");
      std::ranges::fill(inside.ports["A"], kOne);
      const Label label = about_cell(cell, "an index out of range");
      for (std::size_t i = 0; i < output.size(); ++i)
        add_choice({output[i]}, inside.ports["Y"][i], {ports["Y"][i]}, label);
      module_.cells.push_back(std::move(inside));
    } else if (cell.type.starts_with("$memrd")) {
      const Signal output = divert(cell, "DATA");
      add_choice(output, narrow_address(cell), ports["DATA"],
                 about_cell(cell, "an index out of range"));
    } else if (cell.type == "$memwr_v2") {
      // The standard drops a write that is out of range, and Verilator wraps it. Allow both.
      const Signal enable = divert(cell, "EN");
      const Signal allowed = new_wire(1);
      add_choice(allowed, narrow_address(cell), {kOne}, about_cell(cell, "an index out of range"));
      add("$and", enable, Signal(enable.size(), allowed[0]), ports["EN"]);
    } else if (cell.type == "$dlatch") {
      const Bit open = add_test("$eq", ports["EN"], {is_set(cell, "EN_POLARITY") ? kOne : kZero});
      const int wire = ports["Q"].at(0).wire;
      add_choice(ports["Q"], open, ports["D"],
                 {name_of(wire) + " is held by a latch", text_.origin(cell.source).place});
      return;
    }
    module_.cells.push_back(std::move(cell));
  }

  // For each wire, whether a free input may reach it within one clock cycle.
  [[nodiscard]] std::vector<bool> wires_near_x() const {
    std::vector<std::vector<const Cell*>> readers(module_.wires.size());
    std::vector<bool> reached(module_.wires.size());
    std::vector<int> waiting;
    const auto reach = [&](int wire) {
      if (!reached[wire]) waiting.push_back(wire);
      reached[wire] = true;
    };
    for (int wire = static_cast<int>(nets_.size()); wire < std::ssize(reached); ++wire) {
      if (module_.wires[wire].direction == "input") reach(wire);
    }
    for (const Cell& cell : module_.cells) {
      for (const auto& [port, bits] : cell.ports) {
        if (port == "Y" || !cell.ports.contains("Y")) continue;
        for (const Bit bit : bits) {
          if (bit.wire == Bit::kConstant) continue;
          auto& cells = readers[bit.wire];
          if (cells.empty() || cells.back() != &cell) cells.push_back(&cell);
        }
      }
    }
    while (!waiting.empty()) {
      const int wire = waiting.back();
      waiting.pop_back();
      for (const Cell* cell : readers[wire]) {
        for (const Bit bit : cell->ports.at("Y")) reach(bit.wire);
      }
    }
    return reached;
  }

  // Gates alone would not show that one x in an operand makes a whole sum x.
  void add_taints() {
    const std::vector<bool> near_x = wires_near_x();
    for (Cell& cell : std::exchange(module_.cells, {})) {
      const CellKind& kind = kind_of(cell);
      Signal suspects;
      for (const auto& [port, bits] : cell.ports) {
        if (!among(port, kind.spoilers)) continue;
        std::ranges::copy_if(bits, std::back_inserter(suspects), [&](Bit bit) {
          return bit.wire != Bit::kConstant && near_x[bit.wire];
        });
      }
      if (!suspects.empty()) {
        const Signal taint = new_wire(1);
        module_.cells.push_back(
            {std::string("\\") + kTaintCell, {}, {{"A", suspects}, {"Y", taint}}});
        const Signal output = divert(cell, kind.output);
        add("$xor", cell.ports[kind.output], Signal(output.size(), taint[0]), output);
      }
      module_.cells.push_back(std::move(cell));
    }
  }

  // BLIF cannot tell a wire named a[0] from a bit of the port a.
  void rename(int number) {
    rtlil::Wire& wire = module_.wires[number];
    if (!is_named(number)) {
      wire.name = fmt::format("$w{}", number);
      return;
    }
    const Label label = about_wire(number, name_of(number));
    if (wire.direction.empty()) wire.name = fmt::format("\\%{}", number);
    labels_[name_of(number)] = label;
  }

  rtlil::Module& module_;
  const YosysText& text_;
  std::vector<std::vector<Net>> nets_;           // of the wires that Yosys gave
  std::map<std::pair<int, int>, Signal> twins_;  // free inputs, by wire and conflict
  Labels labels_;
};

}  // namespace

Labels free_every_x(rtlil::Module& module, const YosysText& text) {
  return Freer(module, text).run();
}

}  // namespace eccsim::rtl
