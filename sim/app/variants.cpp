#include "app/variants.hpp"

#include <utility>

#include "app/given.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

constexpr std::size_t kMostVariants = 2048;

std::vector<Variant> each_design(const TargetOptions& options) {
  if (!options.user_rtl()) throw Error("--all needs --rtl");
  rtl::UserDesign design(options.rtl);
  const learn::Binding given = given_binding(options);
  auto meant = families_meant(options, given);
  std::erase_if(meant, [](const Family* family) { return !family->find; });
  if (meant.empty()) throw Error("--all does not go with a family whose modules have fixed names");
  const std::vector<Found> found = find_designs(design.contents(), meant, given);
  if (found.empty()) throw Error("found no {}{}", meant.back()->sought, listing_of(design));
  std::vector<Variant> variants;
  for (const Found& each : found) {
    // Beside an encoder and a decoder, a generator and a checker may well be those of a test
    // pattern.
    const bool is_kin = each.evidence == Evidence::other_pair &&
                        (each.sure || std::ranges::any_of(found, [&](const Found& other) {
                           return other.evidence == Evidence::pair && other.shares_module(each);
                         }));
    if ((each.evidence != found[0].evidence && !is_kin) ||
        (!each.is_pair() && !each.behind.empty()) ||
        std::ranges::count(variants, each.label, &Variant::label) > 0)
      continue;
    Variant& variant = variants.emplace_back(Variant{each.label, options});
    for (const auto& [flag, module] : each.flags()) variant.target.flags[flag] = module;
    variant.target.skips_unknown = true;
    variant.target.rtl.survey = design.survey();
  }
  return variants;
}

}  // namespace

std::vector<std::string> values_of_parameter(const std::string& setting) {
  const std::size_t equals = setting.find('=');
  if (equals == 0 || equals == std::string::npos || equals + 1 == setting.size())
    throw Error("-G must be NAME=VALUE, NAME=8,16,32 or NAME=4..64, not '{}'", setting);
  if (setting.find_first_of("\"{(") != std::string::npos) return {setting};
  const std::string name = setting.substr(0, equals + 1);
  std::vector<std::string> settings;
  for (const std::string& value : split(setting.substr(equals + 1), ',')) {
    const std::size_t dots = value.find("..");
    if (trim(value).empty()) throw Error("-G {} has an empty value", setting);
    if (dots == std::string::npos) {
      settings.push_back(name + std::string(trim(value)));
      continue;
    }
    const std::uint64_t first =
        parse_count(value.substr(0, dots), "the start of -G " + setting, 0, INT32_MAX);
    const std::uint64_t last = parse_count(value.substr(dots + 2), "the end of -G " + setting,
                                           first, first + kMostVariants - 1);
    for (std::uint64_t i = first; i <= last; ++i) settings.push_back(name + std::to_string(i));
  }
  return settings;
}

std::vector<Variant> variants_of(const TargetOptions& options, bool all) {
  std::vector<Variant> variants = {{"", options}};
  variants[0].target.rtl.parameters.clear();
  bool sweeps = all;
  if (all) variants = each_design(variants[0].target);
  for (const std::string& parameter : options.rtl.parameters) {
    const auto settings = values_of_parameter(parameter);
    const bool swept = settings != std::vector{parameter};
    sweeps = sweeps || swept;
    if (variants.size() * settings.size() > kMostVariants)
      throw Error("the sweep is past the limit of {} runs", grouped(kMostVariants));
    for (const Variant& before : std::exchange(variants, {})) {
      for (const std::string& setting : settings) {
        Variant& variant = variants.emplace_back(before);
        variant.target.rtl.parameters.push_back(setting);
        if (swept) variant.label += (variant.label.empty() ? "" : " ") + setting;
      }
    }
  }
  return sweeps ? variants : std::vector<Variant>();
}

}  // namespace eccsim
