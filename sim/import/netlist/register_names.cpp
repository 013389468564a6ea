#include "import/netlist/register_names.hpp"

#include <fmt/format.h>

#include <optional>
#include <regex>

namespace eccsim::rtl {
namespace {

using WireBit = std::pair<int, int>;
using Copies = std::multimap<WireBit, WireBit>;

// Breadth first. The bound ends a loop of copies.
std::optional<WireBit> nearest_named(WireBit start, const Copies& copies,
                                     const std::vector<bool>& is_made_up) {
  std::vector<WireBit> reached = {start};
  for (std::size_t i = 0; i < reached.size() && i <= copies.size(); ++i) {
    if (!is_made_up[reached[i].first]) return reached[i];
    for (auto [copy, end] = copies.equal_range(reached[i]); copy != end; ++copy)
      reached.push_back(copy->second);
  }
  return std::nullopt;
}

}  // namespace

Labels user_signals_of(const rtlil::Module& module) {
  const std::regex made_up(R"(^\$|[\\.]n\d+(_[qo])?$)");
  std::vector<bool> is_made_up(module.wires.size());
  for (std::size_t i = 0; i < module.wires.size(); ++i)
    is_made_up[i] = std::regex_search(module.wires[i].name, made_up);
  Copies copies;
  std::vector<WireBit> flops;
  for (const rtlil::Cell& cell : module.cells) {
    const bool is_copy = cell.type == rtlil::kConnection;
    if (!is_copy && !cell.ports.contains("Q")) continue;
    const rtlil::Signal& driven = cell.ports.at(is_copy ? "Y" : "Q");
    for (std::size_t i = 0; i < driven.size(); ++i) {
      const WireBit to{driven[i].wire, driven[i].index};
      if (to.first == rtlil::Bit::kConstant) continue;
      if (is_copy)
        copies.emplace(WireBit{cell.ports.at("A")[i].wire, cell.ports.at("A")[i].index}, to);
      if (!is_copy && is_made_up[to.first]) flops.push_back(to);
    }
  }
  const auto index_of = [&](WireBit bit) {
    return module.wires[bit.first].width == 1 ? "" : fmt::format("[{}]", bit.second);
  };
  Labels labels;
  for (const WireBit& flop : flops) {
    if (const auto named = nearest_named(flop, copies, is_made_up))
      labels[fmt::format("%{}{}", flop.first, index_of(flop))].what =
          module.wires[named->first].name.substr(1) + index_of(*named);
  }
  return labels;
}

}  // namespace eccsim::rtl
