#include "app/finding.hpp"

#include "support/text.hpp"

namespace eccsim {

std::vector<Search> searches_of(const std::vector<const Family*>& meant) {
  std::vector<Search> searches;
  searches.reserve(meant.size());
  for (const Family* family : meant)
    searches.push_back({family->name, family->user_modules, family->find});
  return searches;
}

Flags flags_of(const Found& design) {
  Flags flags;
  for (const Flag& flag : family_named(design.family).flags) {
    if (flag.table.empty()) continue;
    flags[flag.name] =
        design.parts.contains(flag.table) ? design.module(flag.table) : learn::kNoModule;
  }
  return flags;
}

Discovery find_one(rtl::UserDesign& design, const std::vector<const Family*>& meant,
                   const learn::Binding& given) {
  auto searches = searches_of(meant);
  std::erase_if(searches, [](const Search& search) { return search.propose == nullptr; });
  Discovery found = discover(design.contents(), searches, given, Scope::one);
  if (!found.designs.empty()) return found;
  std::vector<Found> ties = found.omitted(Omission::tie);
  if (ties.empty()) throw Error("{}", none_found(meant, design));
  std::ranges::sort(ties, {}, &Found::label);
  std::string choices;
  for (const Found& each : ties) {
    TargetOptions choice;
    choice.flags = flags_of(each);
    choices += "\n  " + shell_line(choice.words());
  }
  throw Error("there are {} designs that may be meant; choose one, or take each with --all:{}",
              ties.size(), choices);
}

std::vector<Variant> each_design(const TargetOptions& options) {
  if (!options.user_rtl()) throw Error("--all needs --rtl");
  rtl::UserDesign design(options.rtl);
  const learn::Binding given = given_binding(options);
  auto meant = families_meant(options, given);
  std::erase_if(meant, [](const Family* family) { return !family->learns_ports(); });
  if (meant.empty()) throw Error("--all does not go with a family whose modules have fixed names");
  const Discovery found = discover(design.contents(), searches_of(meant), given, Scope::all);
  if (found.designs.empty() && found.omitted(Omission::part).empty())
    throw Error("{}", none_found({meant.back()}, design));
  std::vector<Variant> variants;
  for (const Found& each : found.designs) {
    Variant& variant = variants.emplace_back(Variant{each.label, options});
    for (const auto& [flag, module] : flags_of(each)) variant.target.flags[flag] = module;
    variant.target.skips_unknown = true;
    variant.target.rtl.survey = design.survey();
  }
  return variants;
}

std::string none_found(const std::vector<const Family*>& meant, rtl::UserDesign& design) {
  std::vector<std::string> lacks;
  for (const Family* family : meant) {
    std::vector<std::string> wanted;
    for (const dut::Interface& interface : family->user_modules) wanted.push_back(interface.module);
    lacks.push_back(family->learns_ports() ? family->sought
                                           : fmt::format("module {}", fmt::join(wanted, " or ")));
  }
  return fmt::format("found no {}{}", fmt::join(lacks, ", and no "), listing_of(design));
}

std::string listing_of(rtl::UserDesign& design) {
  constexpr std::size_t kMostShown = 8;
  std::string text;
  std::size_t shown = 0;
  for (const dut::Definition& each : design.contents().definitions) {
    if (!each.is_function && ++shown <= kMostShown)
      text += fmt::format("\n  {}:{}: defines {}", each.file, each.line, each.name);
  }
  if (shown == 0)
    text =
        "\n  there is no module at all; a folder is searched for .sv, .v, .svh, .vh, .vhd and "
        ".vhdl";
  if (shown > kMostShown) text += fmt::format("\n  and {} more", shown - kMostShown);
  for (const std::string& note : design.notes()) text += "\n  " + note;
  return text;
}

}  // namespace eccsim
