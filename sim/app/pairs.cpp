#include "app/pairs.hpp"

#include <fmt/ranges.h>

#include <utility>

#include "support/text.hpp"

namespace eccsim {
namespace {

constexpr std::size_t kMostVariants = 2048;

Word tie_value(const std::string& tie, std::string_view text) {
  if (const auto tick = text.find("'b"); tick != std::string::npos) {
    const std::string digits = replace_all(std::string(text.substr(tick + 2)), "_", "");
    if (digits.empty() || digits.find_first_not_of("01") != std::string::npos)
      throw Error("--tie {}: not a binary value", tie);
    Word value;
    for (const char digit : digits) value = value << 1 | (digit == '1' ? 1 : 0);
    return value;
  }
  const bool is_hex = text.starts_with("0x") || text.find("'h") != std::string::npos;
  return is_hex ? parse_word(text, kAnyWidth)
                : parse_count(text, "the value in --tie " + tie, 0, UINT64_MAX);
}

}  // namespace

binding::Binding given_binding(const TargetOptions& options) {
  binding::Binding given =
      options.binding.empty() ? binding::Binding() : binding::read_file(options.binding);
  for (const auto& [job, name] :
       {std::pair{"encoder", options.encoder}, {"decoder", options.decoder}}) {
    binding::Module& module = given.modules[job];
    if (!name.empty()) module.name = name;
  }
  if (!options.top.empty()) given.modules["crc"].name = options.top;
  if (!options.expect.empty()) given.expect = options.expect;
  if (options.symbol) given.symbol = options.symbol;
  return given;
}

binding::Binding with_ties(binding::Binding binding, const std::vector<std::string>& ties,
                           const rtl::UserDesign& design) {
  for (const std::string& tie : ties) {
    const std::size_t equals = tie.find('=');
    if (equals == std::string::npos) throw Error("--tie must be PORT=VALUE, not '{}'", tie);
    const Word value = tie_value(tie, std::string_view(tie).substr(equals + 1));
    bool found = false;
    for (auto& [job, module] : binding.modules) {
      const dut::ModulePtr built = design.module(module.name);
      for (const dut::Port& port : built ? built->inputs : dut::Ports()) {
        const std::string name = tie.substr(0, equals);
        if (name != port.name && name != job + '.' + port.name &&
            name != module.name + '.' + port.name)
          continue;
        std::erase_if(module.ports,
                      [&](const binding::Port& known) { return known.name == port.name; });
        module.ports.push_back(
            {.name = port.name, .role = binding::Role::tied, .value = value, .remark = "--tie"});
        found = true;
      }
    }
    if (!found) throw Error("--tie {}: no module under test has such an input", tie);
  }
  return binding;
}

std::vector<ModulePair> pairs_in(rtl::UserDesign& design, const binding::Binding& given) {
  const std::string& encoder = given.modules.at("encoder").name;
  const std::string& decoder = given.modules.at("decoder").name;
  if (!encoder.empty() && !decoder.empty()) return {{encoder, decoder}};
  std::vector<std::string> names;
  for (const auto& [name, place] : design.modules()) names.push_back(name);
  auto pairs = find_pairs(names);
  std::erase_if(pairs, [&](const ModulePair& pair) {
    return (!encoder.empty() && pair.encoder != encoder) ||
           (!decoder.empty() && pair.decoder != decoder);
  });
  return pairs;
}

std::string several_pairs_text(const std::vector<ModulePair>& pairs) {
  std::string text = fmt::format(
      "there are {} pairs of modules; choose one, or check each with --all:", pairs.size());
  for (const auto& [encoder, decoder] : pairs)
    text +=
        "\n  " + shell_line(std::vector<std::string>{"--encoder", encoder, "--decoder", decoder});
  return text;
}

void choose_crc_module(rtl::UserDesign& design, binding::Binding& given) {
  for (const char* job : {"encoder", "decoder"}) {
    const binding::Module& module = given.modules[job];
    if (!module.name.empty() || !module.ports.empty())
      throw Error("the binding has a table [{}], but a CRC has just [crc]", job);
    given.modules.erase(job);
  }
  std::string& chosen = given.modules["crc"].name;
  std::vector<std::string> names;
  for (const auto& [name, place] :
       chosen.empty() ? design.modules() : decltype(design.modules())()) {
    if (!Name(name).has("tb test* bench*")) names.push_back(name);
  }
  const auto is_other = [](const std::string& name) { return !Name(name).has("*crc *fcs"); };
  if (!std::ranges::all_of(names, is_other)) std::erase_if(names, is_other);
  constexpr std::size_t kMostLookedInto = 16;
  for (const std::string& name :
       names.size() > 1 && names.size() <= kMostLookedInto ? names : std::vector<std::string>()) {
    const rtl::Names inner = design.modules_inside(name);
    std::erase_if(names,
                  [&](const std::string& other) { return other != name && inner.contains(other); });
  }
  if (names.size() > 1)
    throw Error("there are {} modules that may be meant; choose one:\n  --top {}", names.size(),
                fmt::join(names, "\n  --top "));
  if (!names.empty()) chosen = names[0];
  if (chosen.empty() || !design.add(chosen))
    throw Error("found no module {}{}", chosen.empty() ? "that may be a CRC" : chosen,
                listing_of(design));
}

std::string listing_of(rtl::UserDesign& design) {
  constexpr std::size_t kMostShown = 8;
  std::string text;
  std::size_t shown = 0;
  for (const auto& [name, place] : design.modules()) {
    if (++shown <= kMostShown) text += fmt::format("\n  {}: defines {}", place.text(), name);
  }
  if (shown == 0)
    text = "\n  there is no module at all; a folder is searched for .sv, .v, .svh and .vh";
  if (shown > kMostShown) text += fmt::format("\n  and {} more", shown - kMostShown);
  for (const std::string& note : design.notes()) text += "\n  " + note;
  return text;
}

std::string ask_for_binding(const NeedsBinding& needs, const TargetOptions& options) {
  const std::string text =
      to_toml(needs.draft,
              std::string(needs.what()) + ".\nPut a role in place of each \"?\" that matters.");
  fs::path path =
      options.save_binding.empty() ? options.out / "binding.toml" : options.save_binding;
  for (int i = 2; options.save_binding.empty() && fs::exists(path) &&
                  read_bytes(path, rtl::kSourceLimit) != text;
       ++i)
    path = options.out / fmt::format("binding-{}.toml", i);
  write_file(path, text);
  return fmt::format("the roles of the ports are not clear: {}\nEdit {}, and run again with {}",
                     needs.what(), path.string(),
                     shell_line(std::vector<std::string>{"--binding", path.string()}));
}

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
  if (all) {
    if (!options.user_rtl() || (!options.core.empty() && options.core != "block"))
      throw Error("--all goes with --rtl and the block family");
    rtl::UserDesign design(variants[0].target.rtl);
    const Variant base = std::exchange(variants, {})[0];
    for (const auto& [encoder, decoder] : pairs_in(design, given_binding(options))) {
      Variant& variant =
          variants.emplace_back(Variant{fmt::format("{} -> {}", encoder, decoder), base.target});
      variant.target.encoder = encoder;
      variant.target.decoder = decoder;
      variant.target.skips_unknown = true;
    }
    if (variants.empty())
      throw Error("found no encoder and decoder whose names make a pair{}", listing_of(design));
  }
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
