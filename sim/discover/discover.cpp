// The designs that a user means who points `check` at some sources.
#include "discover/discover.hpp"

#include <algorithm>

#include "discover/proposals.hpp"
#include "discover/relations.hpp"
#include "support/files.hpp"

namespace eccsim {
namespace {

using dut::Definition;
using Reason = std::optional<Omission>;

// Without the testbenches, unless there is nothing else. A top of any name may be meant, if there
// are few modules at all; and so may a function that is all there is.
Pool pool_of(const dut::Sources& sources) {
  constexpr std::size_t kFew = 16;
  std::vector<const Definition*> modules;
  std::vector<const Definition*> benches;
  Pool pool;
  for (const Definition& each : sources.definitions) {
    if (!each.can_be_top()) continue;
    (each.is_function ? pool.by_name : (is_named_testbench(each) ? benches : modules))
        .push_back(&each);
  }
  if (pool.by_name.size() == 1 && modules.empty() && benches.empty()) pool.any_name = pool.by_name;
  if (modules.empty()) modules = benches;
  pool.by_name.insert(pool.by_name.end(), modules.begin(), modules.end());
  if (modules.size() > kFew) return pool;
  std::ranges::copy_if(modules, std::back_inserter(pool.any_name), [&](const Definition* top) {
    return std::ranges::none_of(modules, [&](const Definition* other) {
      return sources.sketch(*other).inside.contains(top->name);
    });
  });
  return pool;
}

// A function is meant only if no name speaks for a module.
void drop_unlikely(Discovery& found) {
  const auto is_function = [](const Found& each) { return each.parts.begin()->second.is_function; };
  found.sift([&](const Found& each) {
    const bool needs_xor = each.evidence == Evidence::one_module || each.evidence == Evidence::hint;
    return needs_xor && !each.has_xor() ? Reason(Omission::no_xor) : std::nullopt;
  });
  const bool has_module = std::ranges::any_of(found.designs, [&](const Found& each) {
    return !is_function(each) && each.evidence < Evidence::hint;
  });
  found.sift([&](const Found& each) {
    const bool yields = has_module || (each.evidence == Evidence::hint && found.designs.size() > 1);
    return is_function(each) && yields ? Reason(Omission::weaker) : std::nullopt;
  });
}

// A memory with an encoder and a decoder in it is not meant, nor is a MAC with a CRC.
void drop_containers(const dut::Sources& sources, Discovery& found) {
  const Relations relations(sources, found.designs);
  found.sift([&](const Found& each) -> Reason {
    const auto inner = each.evidence < Evidence::one_module
                           ? std::set<std::size_t>()
                           : relations.within(each, Relations::Depth::maybe);
    const bool holds_design = std::ranges::any_of(inner, [&](std::size_t i) {
      const Found& other = found.designs[i];
      return !each.shares_module(other) &&
             (other.is_pair() || (each.evidence == Evidence::hint && other.sure));
    });
    if (holds_design) return Omission::container;
    return relations.is_taken(each) ? Reason(Omission::taken) : std::nullopt;
  });
}

// Whether `top` is meant, rather than `inner`, which lies in it.
bool stands_for(const Found& top, const Found& inner) {
  // A pair in another folder is a library's, and others may use it in other ways.
  const auto folder = [](const Found& each) {
    return fs::path(each.parts.begin()->second.file).parent_path();
  };
  if (inner.is_pair()) return top.evidence <= inner.evidence && folder(top) == folder(inner);
  return top.sure || top.is_pair() || inner.evidence >= Evidence::hint;
}

void put_helpers_behind(const dut::Sources& sources, std::vector<Found>& designs) {
  const Relations relations(sources, designs);
  for (std::size_t top = 0; top < designs.size(); ++top) {
    const auto same = relations.within(designs[top], Relations::Depth::tops);
    for (const std::size_t other : relations.within(designs[top], Relations::Depth::maybe)) {
      if (same.contains(other) ? top < other : stands_for(designs[top], designs[other]))
        designs[other].behind.push_back(top);
    }
  }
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

std::optional<Found> Discovery::memory_beside() const {
  std::vector<Found> memories = omitted(Omission::weaker);
  std::erase_if(memories, [&](const Found& each) {
    return each.evidence != Evidence::memory || !each.sure || each.shares_module(designs.at(0));
  });
  if (memories.size() != 1 || designs[0].evidence == Evidence::memory) return {};
  return memories[0];
}

Discovery discover(const dut::Sources& sources, const std::vector<Search>& searches,
                   const learn::Binding& given, Scope scope) {
  Discovery found;
  propose(sources, searches, pool_of(sources), given, found);
  drop_unlikely(found);
  drop_copies(sources, found);
  drop_containers(sources, found);
  put_helpers_behind(sources, found.designs);
  if (scope == Scope::all) keep_best(found);
  if (scope == Scope::one) keep_one(found, searches.size() > 1);
  return found;
}

}  // namespace eccsim
