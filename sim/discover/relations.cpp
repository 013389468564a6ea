#include "discover/relations.hpp"

#include <algorithm>

namespace eccsim {

// A module that the user chose has no file yet.
std::string identity_of(const dut::Sources& sources, const dut::Definition& module) {
  return module.name + ' ' + (module.file.empty() ? "" : sources.sketch(module).digest);
}

void drop_copies(const dut::Sources& sources, Discovery& found) {
  std::ranges::stable_sort(found.designs, {}, &Found::evidence);
  std::set<std::string> seen;
  found.sift([&](const Found& each) {
    std::string key = each.label + each.parameters.text();
    for (const auto& [table, part] : each.parts) key += identity_of(sources, part);
    return seen.insert(key).second ? std::nullopt : std::optional(Omission::copy);
  });
}

Relations::Relations(const dut::Sources& sources, const std::vector<Found>& designs)
    : sources_(sources), designs_(designs) {
  for (std::size_t i = 0; i < designs.size(); ++i) {
    for (const auto& [table, part] : designs[i].parts)
      by_module_[identity_of(sources, part)].push_back(i);
  }
}

std::set<std::size_t> Relations::within(const Found& design, Depth depth) const {
  std::set<std::string> modules;
  for (const auto& [table, top] : design.parts) {
    modules.insert(identity_of(sources_, top));
    if (depth == Depth::tops || top.file.empty()) continue;
    const dut::Sketch& sketch = sources_.sketch(top);
    for (const std::string& name : depth == Depth::always ? sketch.always_inside : sketch.inside) {
      const auto first = by_module_.lower_bound(name + ' ');
      if (first == by_module_.end() || !first->first.starts_with(name + ' ')) continue;
      for (const dut::Definition& inner : sources_.nearest(name, top.file)) {
        if (!sources_.sketch(inner).inside.contains(top.name))
          modules.insert(identity_of(sources_, inner));
      }
    }
  }
  std::set<std::size_t> others;
  for (const std::string& module : modules) {
    if (const auto users = by_module_.find(module); users != by_module_.end())
      others.insert(users->second.begin(), users->second.end());
  }
  std::erase_if(others, [&](std::size_t i) {
    return &designs_[i] == &design ||
           !std::ranges::all_of(designs_[i].parts, [&](const auto& entry) {
             return modules.contains(identity_of(sources_, entry.second));
           });
  });
  return others;
}

bool Relations::is_taken(const Found& design) const {
  return std::ranges::any_of(design.parts, [&](const auto& entry) {
    const Found& first = designs_[by_module_.at(identity_of(sources_, entry.second))[0]];
    return first.evidence == Evidence::fixed_names && first.family != design.family;
  });
}

}  // namespace eccsim
