#include "discover/discover.hpp"

#include <algorithm>

#include "support/files.hpp"

namespace eccsim {
namespace {

using dut::Definition;
using Reason = std::optional<Omission>;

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

// What rules a candidate out, whatever the others are. A scan meets far more unrelated logic.
Reason why_unlikely(const dut::Sources& sources, const Found& design, bool scans) {
  const auto any_part = [&](auto test) {
    return std::ranges::any_of(design.parts, [&](const auto& part) { return test(part.second); });
  };
  // A module that the user chose has no file yet.
  const auto has_xor = [&](const Definition& part) {
    return part.file.empty() || sources.sketch(part).has_xor;
  };
  if (scans && design.evidence == Evidence::far_pair) return Omission::far_apart;
  if (scans && any_part(is_testbench)) return Omission::testbench;
  const bool needs_xor = design.evidence == Evidence::one_module ||
                         design.evidence == Evidence::hint ||
                         (scans && design.evidence == Evidence::link_pair);
  return needs_xor && !any_part(has_xor) ? Reason(Omission::no_xor) : std::nullopt;
}

// Sorts the candidates, drops copies and containers, and puts each helper behind its top.
class Ranking {
public:
  Ranking(const dut::Sources& sources, Discovery& discovery)
      : sources_(sources), discovery_(discovery) {}

  void run() {
    std::ranges::stable_sort(found_, {}, &Found::evidence);
    std::set<std::string> seen;
    discovery_.sift([&](const Found& each) {
      std::string key = each.label;
      for (const auto& [table, part] : each.parts) key += sketch(part).digest;
      return seen.insert(key).second ? std::nullopt : std::optional(Omission::copy);
    });
    drop_containers();
    index();
    for (std::size_t top = 0; top < found_.size(); ++top) {
      for (const std::size_t other : within(found_[top])) {
        if (stands_ahead(top, other)) found_[other].behind.push_back(top);
      }
      name_files(found_[top]);
    }
  }

private:
  // A module that the user chose has no file yet.
  [[nodiscard]] const dut::Sketch& sketch(const Definition& part) const {
    static const dut::Sketch kUnknown;
    return part.file.empty() ? kUnknown : sources_.sketch(part);
  }

  void index() {
    by_module_.clear();
    for (std::size_t i = 0; i < found_.size(); ++i) {
      for (const auto& [table, part] : found_[i].parts) by_module_[part.name].insert(i);
    }
  }

  [[nodiscard]] bool is_top_of(const Found& design, const Definition& module) const {
    return std::ranges::any_of(design.parts, [&](const auto& entry) {
      return entry.second.name == module.name &&
             sketch(entry.second).digest == sketch(module).digest;
    });
  }

  [[nodiscard]] bool lies_in(const Found& design, const Definition& module) const {
    return std::ranges::any_of(design.parts, [&](const auto& entry) {
      const Definition& top = entry.second;
      return sketch(top).inside.contains(module.name) &&
             !sketch(module).inside.contains(top.name) &&
             std::ranges::any_of(sources_.nearest(module.name, top.file),
                                 [&](const Definition& used) {
                                   return sketch(used).digest == sketch(module).digest;
                                 });
    });
  }

  // The designs whose modules are all its tops, or lie in those.
  [[nodiscard]] std::set<std::size_t> within(const Found& design) const {
    std::set<std::size_t> others;
    for (const auto& [table, top] : design.parts) {
      std::set<std::string> names = sketch(top).inside;
      names.insert(top.name);
      for (const std::string& name : names) {
        if (const auto users = by_module_.find(name); users != by_module_.end())
          others.insert(users->second.begin(), users->second.end());
      }
    }
    std::erase_if(others, [&](std::size_t i) {
      return &found_[i] == &design || !std::ranges::all_of(found_[i].parts, [&](const auto& entry) {
        return is_top_of(design, entry.second) || lies_in(design, entry.second);
      });
    });
    return others;
  }

  // A memory with an encoder and a decoder in it is no design of its own, nor is a MAC with a CRC.
  void drop_containers() {
    index();
    discovery_.sift([&](const Found& each) -> std::optional<Omission> {
      const auto inner =
          each.evidence < Evidence::one_module ? std::set<std::size_t>() : within(each);
      const bool holds_design = std::ranges::any_of(inner, [&](std::size_t i) {
        const Found& other = found_[i];
        return !each.shares_module(other) &&
               (other.is_pair() || (each.evidence == Evidence::hint && other.sure));
      });
      const bool is_taken = std::ranges::any_of(each.parts, [&](const auto& entry) {
        const Found& first = found_[*by_module_.at(entry.second.name).begin()];
        return first.evidence == Evidence::fixed_names && first.family != each.family;
      });
      if (holds_design) return Omission::container;
      return is_taken ? std::optional(Omission::taken) : std::nullopt;
    });
  }

  [[nodiscard]] bool stands_ahead(std::size_t first, std::size_t second) const {
    const Found& top = found_[first];
    const Found& other = found_[second];
    const auto is_own = [&](const auto& entry) { return is_top_of(top, entry.second); };
    if (std::ranges::all_of(other.parts, is_own)) return first < second;
    // A pair in another folder is a library's, and others may use it in other ways.
    const auto folder = [](const Found& each) {
      return fs::path(each.parts.begin()->second.file).parent_path();
    };
    if (other.is_pair()) return top.evidence <= other.evidence && folder(top) == folder(other);
    return top.sure || top.is_pair() || other.evidence >= Evidence::hint;
  }

  void name_files(Found& design) const {
    const auto has_namesakes = [&](const auto& entry) {
      return sketch(entry.second).has_namesakes;
    };
    if (std::ranges::none_of(design.parts, has_namesakes)) return;
    for (const auto& [table, part] : design.parts) {
      if (std::ranges::count(design.files, part.file) == 0) design.files.push_back(part.file);
    }
  }

  const dut::Sources& sources_;
  Discovery& discovery_;
  std::vector<Found>& found_ = discovery_.designs;
  std::map<std::string, std::set<std::size_t>> by_module_;
};

void keep_named(Discovery& found) {
  const auto is_named = [](const Found& each) { return each.evidence != Evidence::none; };
  if (std::ranges::none_of(found.designs, is_named)) return;
  found.sift([&](const Found& each) { return is_named(each) ? Reason() : Omission::weaker; });
}

void keep_best(Discovery& found) {
  std::set<std::string> labels;
  found.sift([&](const Found& each) -> Reason {
    // Beside an encoder and a decoder, a generator and a checker may well be those of a test
    // pattern.
    const bool is_kin = each.evidence == Evidence::other_pair &&
                        (each.sure || std::ranges::any_of(found.designs, [&](const Found& other) {
                           return other.evidence == Evidence::pair && other.shares_module(each);
                         }));
    if (each.evidence != found.designs[0].evidence && !is_kin) return Omission::weaker;
    if (!each.is_pair() && !each.behind.empty()) return Omission::part;
    return labels.insert(each.label).second ? Reason() : Omission::copy;
  });
}

void keep_one(Discovery& found, bool of_any_family) {
  // Namesakes are one here, as the build then reports their two places.
  std::map<std::string, const Found*> best;
  for (const Found& each : found.designs) {
    if (each.behind.empty() && (best.empty() || best.begin()->second->evidence == each.evidence))
      best.emplace(each.label, &each);
  }
  const Found* chosen = best.size() == 1 ? best.begin()->second : nullptr;
  found.sift([&](const Found& each) -> Reason {
    const bool shares = chosen != nullptr && each.shares_module(*chosen);
    if (&each == chosen || (shares && !chosen->is_pair())) return std::nullopt;
    if (!each.behind.empty()) return Omission::part;
    if (shares && each.is_pair() && each.label != chosen->label) return Omission::rival;
    const bool ties = best.contains(each.label) && best.at(each.label) == &each &&
                      !(of_any_family && each.evidence == Evidence::none);
    return ties ? Omission::tie : Omission::weaker;
  });
}

}  // namespace

bool Found::shares_module(const Found& other) const {
  return std::ranges::any_of(parts, [&](const auto& own) {
    return std::ranges::any_of(other.parts, [&](const auto& theirs) {
      return own.second.name == theirs.second.name && own.second.file == theirs.second.file;
    });
  });
}

std::vector<Found> Discovery::omitted(Omission reason) const {
  std::vector<Found> found;
  for (const auto& [design, why] : left_out) {
    if (why == reason) found.push_back(design);
  }
  return found;
}

void Discovery::sift(const std::function<Reason(const Found&)>& test) {
  std::vector<Found> kept;
  for (const Found& design : designs) {
    if (const Reason reason = test(design)) {
      left_out.emplace_back(design, *reason);
    } else {
      kept.push_back(design);
    }
  }
  designs = std::move(kept);
}

Discovery discover(const dut::Sources& sources, const std::vector<Search>& searches,
                   const learn::Binding& given, Scope scope) {
  Discovery found;
  for (const Search& search : searches) {
    for (Candidate& candidate : search.propose != nullptr ? search.propose(sources, given)
                                                          : fixed_candidates(sources, search))
      found.designs.push_back({std::move(candidate), search.family});
  }
  found.sift([&](const Found& each) { return why_unlikely(sources, each, scope == Scope::scan); });
  if (scope == Scope::scan) keep_named(found);
  Ranking(sources, found).run();
  if (scope == Scope::all) keep_best(found);
  if (scope == Scope::one) keep_one(found, searches.size() > 1);
  return found;
}

}  // namespace eccsim
