#include "import/register_names.hpp"

#include <fmt/format.h>

#include <regex>

namespace eccsim::rtl {

Labels user_signals_of(const rtlil::Module& module) {
  using WireBit = std::pair<int, int>;  // a wire and a bit
  const std::regex made_up(R"(^\$|[\\.]n\d+(_[qo])?$)");
  std::vector<bool> is_made_up;
  for (const rtlil::Wire& wire : module.wires)
    is_made_up.push_back(std::regex_search(wire.name, made_up));
  std::multimap<WireBit, WireBit> copies;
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
  const auto index_of = [&](WireBit place) {
    return module.wires[place.first].width == 1 ? "" : fmt::format("[{}]", place.second);
  };
  Labels labels;
  for (const WireBit& flop : flops) {
    std::vector<WireBit> reached = {flop};
    for (std::size_t i = 0; i < reached.size() && i <= copies.size(); ++i) {
      const WireBit place = reached[i];
      if (!is_made_up[place.first]) {
        labels[fmt::format("%{}{}", flop.first, index_of(flop))].what =
            module.wires[place.first].name.substr(1) + index_of(place);
        break;
      }
      for (auto [copy, end] = copies.equal_range(place); copy != end; ++copy)
        reached.push_back(copy->second);
    }
  }
  return labels;
}

}  // namespace eccsim::rtl
