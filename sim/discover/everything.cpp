// The designs of a scan: each module that may be a code, inside another or not.
#include <algorithm>

#include "discover/proposals.hpp"
#include "discover/relations.hpp"

namespace eccsim {
namespace {

// Names that say ECC are enough, whatever else the text shows.
std::optional<Omission> why_not_tried(const Found& design) {
  const auto has_other_ports = [](const auto& part) {
    return !why_other_ports(part.second).empty();
  };
  if (design.evidence == Evidence::far_pair) return Omission::far_apart;
  if (design.sure || design.evidence <= Evidence::other_pair || design.evidence == Evidence::memory)
    return std::nullopt;
  if (std::ranges::any_of(design.parts, has_other_ports)) return Omission::ports;
  const auto is_named = [](const auto& part) { return says_code(part.second); };
  return design.has_xor() || std::ranges::any_of(design.parts, is_named)
             ? std::nullopt
             : std::optional(Omission::no_xor);
}

// Those that no name settles, and that may be a code by their XORs and their ports.
std::vector<const dut::Definition*> unnamed_in(const dut::Sources& sources, const Pool& pool,
                                               const std::vector<Found>& named) {
  std::set<std::pair<std::string, std::string>> settled;
  for (const Found& design : named) {
    for (const auto& [table, part] : design.parts) {
      if (design.sure) settled.emplace(part.file, part.name);
    }
  }
  std::vector<const dut::Definition*> unnamed;
  std::set<std::string> different;
  for (const dut::Definition* each : pool.by_name) {
    if (!each->has_xor || settled.contains({each->file, each->name}) ||
        !why_other_ports(*each).empty())
      continue;
    if (different.size() == kMostUnnamed) break;
    different.insert(identity_of(sources, *each));
    unnamed.push_back(each);
  }
  return unnamed;
}

void spread_over_parameters(const dut::Sources& sources, const std::vector<std::string>& given,
                            std::vector<Found>& designs) {
  for (Found& design : std::exchange(designs, {})) {
    for (ParameterSet& set : parameter_sets(sources, design, given)) {
      design.parameters = std::move(set);
      designs.push_back(design);
    }
  }
}

void relate(const dut::Sources& sources, std::vector<Found>& designs) {
  const Relations relations(sources, designs);
  for (std::size_t top = 0; top < designs.size(); ++top) {
    const Found& design = designs[top];
    const auto same = relations.within(design, Relations::Depth::tops);
    for (const std::size_t i : relations.within(design, Relations::Depth::always)) {
      Found& other = designs[i];
      const bool same_values = other.parameters.settings == design.parameters.settings;
      if (!same.contains(i)) {
        other.part_of.push_back(top);
      } else if (top < i && (same_values || (design.is_pair() && !other.is_pair()))) {
        other.behind.push_back(top);
      }
    }
  }
}

void name_files(const dut::Sources& sources, Found& design) {
  const auto has_namesakes = [&](const auto& entry) {
    return sources.sketch(entry.second).has_namesakes;
  };
  if (std::ranges::none_of(design.parts, has_namesakes)) return;
  for (const auto& [table, part] : design.parts) {
    if (std::ranges::count(design.files, part.file) == 0) design.files.push_back(part.file);
  }
}

}  // namespace

Discovery discover_all(const dut::Sources& sources, const std::vector<Search>& searches,
                       const std::vector<std::string>& given) {
  Pool pool;
  for (const dut::Definition& each : sources.definitions) {
    if (each.can_be_top() && !is_testbench(each)) pool.by_name.push_back(&each);
  }
  Discovery found;
  propose(sources, searches, pool, {}, found);
  found.sift(why_not_tried);
  propose(sources, searches, {.any_name = unnamed_in(sources, pool, found.designs)}, {}, found);
  spread_over_parameters(sources, given, found.designs);
  drop_copies(sources, found);
  const Relations relations(sources, found.designs);
  found.sift([&](const Found& each) {
    return relations.is_taken(each) ? std::optional(Omission::taken) : std::nullopt;
  });
  relate(sources, found.designs);
  for (Found& design : found.designs) name_files(sources, design);
  return found;
}

}  // namespace eccsim
