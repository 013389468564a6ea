#include "discover/proposals.hpp"

namespace eccsim {
namespace {

using dut::Definition;

// Each module of the first name with the nearest of the others, and then any that is left over.
std::vector<Candidate> fixed_candidates(const dut::Sources& sources, const Search& search) {
  std::vector<Candidate> candidates;
  std::set<std::string> taken;
  for (const dut::Interface& first : search.fixed) {
    for (const Definition& anchor : sources.nearest(first.module, "")) {
      if (taken.contains(anchor.file + anchor.name)) continue;
      Candidate candidate{.evidence = Evidence::fixed_names, .sure = true};
      for (const dut::Interface& each : search.fixed) {
        const auto nearest = sources.nearest(each.module, anchor.file);
        if (nearest.empty()) continue;
        candidate.parts[each.module] = nearest[0];
        candidate.label += (candidate.label.empty() ? "" : " -> ") + each.module;
        taken.insert(nearest[0].file + each.module);
      }
      candidates.push_back(std::move(candidate));
    }
  }
  return candidates;
}

}  // namespace

void propose(const dut::Sources& sources, const std::vector<Search>& searches, const Pool& pool,
             const learn::Binding& given, Discovery& found) {
  for (const Search& search : searches) {
    if (search.propose == nullptr && pool.by_name.empty()) continue;
    for (Candidate& candidate : search.propose != nullptr ? search.propose(sources, pool, given)
                                                          : fixed_candidates(sources, search))
      found.designs.push_back({std::move(candidate), search.family});
  }
}

std::vector<Found> Discovery::omitted(Omission reason) const {
  std::vector<Found> found;
  for (const auto& [design, why] : left_out) {
    if (why == reason) found.push_back(design);
  }
  return found;
}

void Discovery::sift(const std::function<std::optional<Omission>(const Found&)>& test) {
  std::vector<Found> kept;
  for (const Found& design : designs) {
    if (const auto reason = test(design)) {
      left_out.emplace_back(design, *reason);
    } else {
      kept.push_back(design);
    }
  }
  designs = std::move(kept);
}

}  // namespace eccsim
