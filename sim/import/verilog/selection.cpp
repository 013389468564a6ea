#include "import/verilog/selection.hpp"

#include <utility>

#include "support/error.hpp"

namespace eccsim::rtl {
namespace {

// The tokens of a unit, and those of the declarations around it.
std::vector<std::string_view> wording_of(const Selection::Part& unit) {
  std::vector<std::string_view> words;
  for (const Item& item : unit.source->items) {
    if (&item != unit.item && item.kind != Item::Kind::loose) continue;
    const Tokens token(unit.source->text_of(item));
    const bool declares = token.closing(0, "", ";") < token.size();
    for (std::size_t i = 0; declares && i < token.size(); ++i) words.push_back(token[i]);
  }
  return words;
}

}  // namespace

Selection::Selection(const std::vector<Source>& sources, const std::string& top, Extras extras)
    : sources_(sources) {
  for (const Source& source : sources) {
    for (const Item& item : source.items) {
      if (item.is_unit()) units_.emplace(item.name, Part{&source, &item});
    }
  }
  top_ = definition(top, false, nullptr);
  if (top_.item == nullptr) {
    missing_.try_emplace(top);
    return;
  }
  take(top_);
  // A file of bare declarations can only be meant for the files after it.
  for (const Source& source : sources) {
    if (!source.library && source.items.size() == 1) take_loose(source, nullptr);
  }
  if (extras == Extras::with) take_extras();
}

Selection::Part Selection::definition(const std::string& name, bool scope,
                                      const Source* user) const {
  if (const auto chosen = scopes_.find(name); scope && chosen != scopes_.end())
    return chosen->second;
  std::vector<Part> found;
  for (auto [unit, end] = units_.equal_range(name); unit != end; ++unit) {
    if ((unit->second.item->kind == Item::Kind::scope) == scope) found.push_back(unit->second);
  }
  if (found.empty()) return {};
  // A file that carries or includes its own copy of a package means that one.
  const auto own = std::ranges::find(found, user, &Part::source);
  if (scope && own != found.end()) return *own;
  for (const Part& other : found) {
    const Place first = found[0].place();
    const Place second = other.place();
    std::error_code ignored;
    if (other.source->library || other.item == found[0].item ||
        (first.line == second.line && fs::equivalent(first.file, second.file, ignored)) ||
        wording_of(other) == wording_of(found[0]))
      continue;
    throw Error(
        "{} {} is defined twice:\n  {}\n  {}\nWhich one is meant? Give --rtl the files, or the "
        "folder, of that one alone.",
        scope ? "package" : "module", name, first.text(), second.text());
  }
  return found[0];
}

void Selection::take(const Part& part) {
  const Item& item = *part.item;
  if (item.kind == Item::Kind::checker) checkers_.insert(item.name);
  if (item.kind == Item::Kind::checker || !taken_.insert(&item).second) return;
  parts_.push_back(part);
  if (item.kind == Item::Kind::module) modules_.insert(item.name);
  if (item.kind == Item::Kind::scope) scopes_.emplace(item.name, part);
  if (item.is_unit()) take_loose(*part.source, &item);
  for (const Names* names : {&item.scopes, &item.instances, &item.types}) {
    for (const std::string& name : *names) {
      Part unit = definition(name, names == &item.scopes, part.source);
      if (unit.item == nullptr && names != &item.scopes && units_.contains(name))
        unit = definition(name, true, part.source);  // a class
      if (unit.item == nullptr && names != &item.types)
        missing_.try_emplace(name, Need{part.source->files[0], names == &item.scopes});
      if (unit.item == nullptr) continue;
      if (unit.item->kind == Item::Kind::scope) after_[part.source].push_back(unit.source);
      take(unit);
    }
  }
}

// All of it, or that up to the next unit after `unit`.
void Selection::take_loose(const Source& source, const Item* unit) {
  needed_.insert(&source);
  for (const Item& item : source.items) {
    if (unit != nullptr && !source.library && &item > unit && item.is_unit()) break;
    if (item.kind == Item::Kind::loose) take({&source, &item});
  }
}

// A bound module may be the target of another bind, so go round until nothing is new.
void Selection::take_extras() {
  for (std::size_t before = 0; std::exchange(before, parts_.size()) != parts_.size();) {
    for (const Source& source : sources_) {
      for (const Item& item : source.items) {
        const bool wanted =
            item.kind == Item::Kind::bind
                ? modules_.contains(item.name)
                : !item.is_unit() && !source.library && Tokens(source.text_of(item)).size() > 0;
        if (!wanted || has(item)) continue;
        extras_.push_back({&source, &item});
        take(extras_.back());
      }
    }
  }
}

void Selection::place(const Source* source, std::set<const Source*>& seen,
                      std::vector<const Source*>& order) const {
  if (!seen.insert(source).second) return;
  if (const auto earlier = after_.find(source); earlier != after_.end()) {
    for (const Source* package : earlier->second) place(package, seen, order);
  }
  order.push_back(source);
}

std::vector<const Source*> Selection::order() const {
  std::set<const Source*> seen;
  std::vector<const Source*> order;
  for (const Source& source : sources_) place(&source, seen, order);
  return order;
}

}  // namespace eccsim::rtl
