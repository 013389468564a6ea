#include "app/finding.hpp"

#include <algorithm>

#include "support/files.hpp"

namespace eccsim {
namespace {

using dut::Definition;

// Each module of the first name with the nearest of the others, and then any that is left over.
std::vector<Candidate> fixed_candidates(const dut::Sources& sources, const Family& family) {
  std::vector<Candidate> candidates;
  std::set<std::string> taken;
  for (const dut::Interface& first : family.user_modules) {
    for (const Definition& anchor : sources.nearest(first.module, "")) {
      if (taken.contains(anchor.file + anchor.name)) continue;
      Candidate candidate{.evidence = Evidence::fixed_names, .sure = true};
      for (const dut::Interface& each : family.user_modules) {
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

class Ranking {
public:
  Ranking(const dut::Sources& sources, std::vector<Found> found)
      : sources_(sources), found_(std::move(found)) {}

  std::vector<Found> run() {
    std::ranges::stable_sort(found_, {}, &Found::evidence);
    std::set<std::string> seen;
    std::erase_if(found_, [&](const Found& each) {
      std::string key = each.label;
      for (const auto& [table, part] : each.parts) key += sketch(part).digest;
      return !seen.insert(key).second;
    });
    drop_containers();
    index();
    for (std::size_t top = 0; top < found_.size(); ++top) {
      for (const std::size_t other : within(found_[top])) {
        if (stands_ahead(top, other)) found_[other].behind.push_back(top);
      }
      name_files(found_[top]);
    }
    return std::move(found_);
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
    std::vector<Found> kept;
    for (const Found& each : found_) {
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
      if (!holds_design && !is_taken) kept.push_back(each);
    }
    found_ = std::move(kept);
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
  std::vector<Found> found_;
  std::map<std::string, std::set<std::size_t>> by_module_;
};

}  // namespace

bool Found::shares_module(const Found& other) const {
  return std::ranges::any_of(parts, [&](const auto& own) {
    return std::ranges::any_of(other.parts, [&](const auto& theirs) {
      return own.second.name == theirs.second.name && own.second.file == theirs.second.file;
    });
  });
}

Flags Found::flags() const {
  Flags flags;
  for (const Flag& flag : family->flags) {
    if (flag.table.empty()) continue;
    flags[flag.name] = parts.contains(flag.table) ? module(flag.table) : learn::kNoModule;
  }
  return flags;
}

bool has_xor(const dut::Sources& sources, const Candidate& candidate) {
  return std::ranges::any_of(candidate.parts, [&](const auto& entry) {
    return entry.second.file.empty() || sources.sketch(entry.second).has_xor;
  });
}

std::vector<Found> find_designs(const dut::Sources& sources,
                                const std::vector<const Family*>& meant,
                                const learn::Binding& given,
                                const std::function<bool(const Found&)>& wanted) {
  std::vector<Found> found;
  for (const Family* family : meant) {
    for (Candidate& candidate :
         family->find ? family->find(sources, given) : fixed_candidates(sources, *family)) {
      const Found design{std::move(candidate), family};
      const bool needs_xor =
          design.evidence == Evidence::one_module || design.evidence == Evidence::hint;
      if ((!needs_xor || has_xor(sources, design)) && (!wanted || wanted(design)))
        found.push_back(design);
    }
  }
  return Ranking(sources, std::move(found)).run();
}

}  // namespace eccsim
