#include "import/netlist/large_memories.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

namespace eccsim::rtl {
namespace {

// Slang makes a memory one wide register, and selects its words.
std::optional<int> wire_indexed_by(const rtlil::Cell& cell) {
  if (cell.type != "$bmux" && cell.type != "$shiftx") return std::nullopt;
  std::optional<int> wire;
  for (const rtlil::Bit bit : cell.ports.at("A")) {
    if (bit.wire == rtlil::Bit::kConstant) continue;
    if (wire && wire != bit.wire) return std::nullopt;
    wire = bit.wire;
  }
  return wire;
}

const char* output_port_of(const rtlil::Cell& cell) {
  if (cell.type.starts_with("$memrd")) return "DATA";
  return cell.ports.contains("Q") ? "Q" : "Y";
}

// Whole wires at a time, which is enough for the logic that wrote a memory.
void drop_unread_cells(rtlil::Module& module) {
  std::vector<bool> read;
  for (const rtlil::Wire& wire : module.wires) read.push_back(wire.direction == "output");
  const auto is_read = [&](rtlil::Bit bit) {
    return bit.wire != rtlil::Bit::kConstant && read[bit.wire];
  };
  std::vector<rtlil::Cell> rest = std::exchange(module.cells, {});
  const auto is_unread = [&](const rtlil::Cell& cell) {
    const auto output = cell.ports.find(output_port_of(cell));
    return output != cell.ports.end() && std::ranges::none_of(output->second, is_read);
  };
  for (bool changed = true; changed;) {
    const auto needed = std::stable_partition(rest.begin(), rest.end(), is_unread);
    changed = needed != rest.end();
    for (rtlil::Cell& cell : std::span(needed, rest.end())) {
      for (const auto& [port, bits] : cell.ports) {
        for (const rtlil::Bit bit : bits) {
          if (bit.wire != rtlil::Bit::kConstant) read[bit.wire] = true;
        }
      }
      module.cells.push_back(std::move(cell));
    }
    rest.erase(needed, rest.end());
  }
}

}  // namespace

Labels forget_large_memories(rtlil::Module& module) {
  std::map<std::string, std::int64_t> written;  // bits, by the name of a wire or a memory
  for (const rtlil::Cell& cell : module.cells) {
    if (cell.type == "$memwr_v2") {
      const rtlil::Memory& memory = module.memories.at(cell.memory());
      written[cell.memory()] = std::int64_t{memory.width} * memory.size;
    }
    for (const rtlil::Bit bit : cell.ports.contains("Q") ? cell.ports.at("Q") : rtlil::Signal()) {
      if (bit.wire != rtlil::Bit::kConstant) ++written[module.wires[bit.wire].name];
    }
  }
  std::erase_if(written, [](const auto& entry) { return entry.second <= kLargestMemory; });
  Labels labels;
  for (rtlil::Cell& cell : module.cells) {
    const auto wire = wire_indexed_by(cell);
    const std::string name = wire ? module.wires[*wire].name : cell.memory();
    if (!written.contains(name) || (!wire && !cell.type.starts_with("$memrd"))) continue;
    const rtlil::Signal word = cell.ports.at(output_port_of(cell));
    const int free = static_cast<int>(module.wires.size());
    module.wires.push_back({fmt::format("\\%{}", free), static_cast<int>(word.size()), "input"});
    cell = {rtlil::kConnection, {}, {{"A", module.bits_of(free)}, {"Y", word}}};
    labels[fmt::format("%{}", free)].what = "the contents of the large memory " + name.substr(1);
    labels[std::string(kMemoryKey) + name.substr(1)] = {name.substr(1),
                                                        std::to_string(written[name])};
  }
  if (labels.empty()) return labels;
  std::erase_if(module.cells,
                [&](const rtlil::Cell& cell) { return written.contains(cell.memory()); });
  drop_unread_cells(module);
  return labels;
}

}  // namespace eccsim::rtl
