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

std::vector<Variant> each_design(const TargetOptions& options,
                                 const std::vector<std::string>& parameters) {
  if (!options.user_rtl()) throw Error("--all needs --rtl");
  rtl::UserDesign design(options.rtl);
  const learn::Binding given = given_binding(options);
  auto meant = families_meant(options, given);
  std::erase_if(meant, [](const Family* family) { return !family->learns_ports(); });
  if (meant.empty()) throw Error("--all does not go with a family whose modules have fixed names");
  const Discovery found = discover(design.contents(), searches_of(meant), given, Scope::all);
  if (found.designs.empty() && found.omitted(Omission::part).empty())
    throw Error("{}", none_found({meant.back()}, design));
  for (const std::string& parameter : parameters) {
    if (std::ranges::none_of(found.designs, [&](const Found& each) {
          return takes_parameter(design.contents(), each, parameter);
        }))
      throw Error("-G {}: no design has a parameter {}", parameter,
                  parameter.substr(0, parameter.find('=')));
  }
  std::vector<Variant> variants;
  for (const Found& each : found.designs) {
    for (const ParameterSet& set : parameter_sets(design.contents(), each, parameters)) {
      Variant& variant = variants.emplace_back(Variant{each.label + set.text(), options});
      for (const auto& [flag, module] : flags_of(each)) variant.target.flags[flag] = module;
      variant.target.skips_unknown = true;
      variant.target.rtl.survey = design.survey();
      variant.target.rtl.parameters = set.settings;
    }
  }
  return variants;
}

std::string left_to_scan(const std::string& modules) {
  return modules + " (scan takes each design)";
}

void name_the_others(const dut::Sources& sources, const Discovery& found, RunResult& run) {
  const Found& taken = found.designs.at(0);
  std::set<std::string> own;
  for (const auto& [table, part] : taken.parts) {
    own.insert(part.name);
    if (!part.file.empty()) own.merge(std::set(sources.sketch(part).always_inside));
  }
  if (const auto memory = found.memory_beside()) {
    own.insert(memory->label);
    run.unchecked.push_back(left_to_scan(memory->label));
  }
  std::set<std::string> others;
  std::set<std::string> holders;
  for (const auto& [other, why] : found.left_out) {
    if (why == Omission::rival) run.unchecked.push_back(other.label + " (--all takes it too)");
    if (why == Omission::rival || why == Omission::no_xor || !other.has_xor()) continue;
    for (const auto& [table, part] : other.parts) {
      if (!own.contains(part.name) && (other.sure || why == Omission::container))
        (why == Omission::container ? holders : others).insert(part.name);
    }
  }
  if (!holders.empty())
    run.notes.push_back("not checked, though holding a code: " +
                        first_few({holders.begin(), holders.end()}));
  if (!others.empty())
    run.unchecked.push_back(left_to_scan(first_few({others.begin(), others.end()})));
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
  for (const rtl::Unreadable& each : design.unreadable()) text += "\n  left out: " + each.reason;
  for (const std::string& note : design.notes()) text += "\n  " + note;
  return text;
}

}  // namespace eccsim
