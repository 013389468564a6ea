#include "app/given.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace eccsim {
namespace {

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

// Whether the value of the flag is for this family, of those that have the flag.
bool is_for(const Flag& flag, const std::string& value) {
  if (flag.takes != nullptr) return flag.takes(value);
  return std::ranges::none_of(families(), [&](const Family& family) {
    return std::ranges::any_of(family.flags, [&](const Flag& twin) {
      return twin.name == flag.name && twin.takes != nullptr && twin.takes(value);
    });
  });
}

// Whether a family that it does not refine has the flag too, for the same values.
bool is_shared(const Family& family, const Flag& flag) {
  return flag.takes == nullptr && std::ranges::any_of(families(), [&](const Family& other) {
           return &other != &family && other.refines != family.name &&
                  std::ranges::any_of(other.flags, [&](const Flag& twin) {
                    return twin.name == flag.name && twin.takes == nullptr;
                  });
         });
}

// The first flag or part of the binding that is this family's own, or else nothing.
std::string sign_of(const Family& family, const TargetOptions& options,
                    const learn::Binding& given) {
  std::set<std::string> shared_tables;
  for (const Flag& flag : family.flags) {
    if (!options.flags.contains(flag.name)) continue;
    if (is_shared(family, flag)) {
      shared_tables.insert(flag.table);
    } else if (is_for(flag, options.flags.at(flag.name))) {
      return flag.name;
    }
  }
  for (const std::string& name : family.schema.tables) {
    const learn::Table table = given.table(name);
    const bool is_own = family.refines.empty()
                            ? !shared_tables.contains(name) || !table.pins.empty() ||
                                  table.protocol || table.latency
                            : table.protocol == Protocol::Kind::stream;
    if (given.tables.contains(name) && is_own)
      return fmt::format("the table [{}] of a binding", name);
  }
  for (const auto& setting : family.schema.settings) {
    if (given.settings.contains(setting.key)) return fmt::format("`{}` in a binding", setting.key);
  }
  return {};
}

// The first flag that was given, and that the family lacks.
std::string foreign_flag(const Family& family, const TargetOptions& options) {
  for (const auto& [name, value] : options.flags) {
    if (std::ranges::count(family.flags, name, &Flag::name) == 0) return name;
  }
  return {};
}

bool has_own_setting(const Family& family, const learn::Binding& given) {
  return std::ranges::any_of(family.schema.settings, [&](const learn::Schema::Setting& setting) {
    return given.settings.contains(setting.key);
  });
}

}  // namespace

std::string TargetOptions::name() const { return user_rtl() ? shell_line(rtl.paths) : "built-in"; }

std::vector<std::string> TargetOptions::words() const {
  std::vector<std::string> words;
  for (const std::string& path : rtl.paths) {
    if (words.empty()) words.emplace_back("--rtl");
    words.push_back(path.starts_with('-') ? "./" + path : path);
  }
  for (const std::string& folder : rtl.include_dirs) words.insert(words.end(), {"-I", folder});
  for (const std::string& define : rtl.defines) words.insert(words.end(), {"-D", define});
  for (const std::string& argument : rtl.verilator_args)
    words.push_back("--verilator-arg=" + argument);
  for (const std::string& argument : rtl.ghdl_args) words.push_back("--ghdl-arg=" + argument);
  for (const std::string& glob : rtl.excludes) append(words, {"--exclude", glob});
  if (strict) words.emplace_back("--strict");
  for (const std::string& parameter : rtl.parameters) append(words, {"-G", parameter});
  for (const std::string& tie : ties) append(words, {"--tie", tie});
  for (const Flag& flag : family_flags()) {
    if (flags.contains(flag.name)) append(words, {flag.name, flags.at(flag.name)});
  }
  if (!binding.empty()) append(words, {"--binding", binding.string()});
  return words;
}

std::vector<fs::path> TargetOptions::files() const {
  std::vector<fs::path> paths = {binding};
  for (const Flag& flag : family_flags()) {
    if (flag.is_file && flags.contains(flag.name)) paths.emplace_back(flags.at(flag.name));
  }
  return paths;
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

std::string build_meant(const Family& family, const std::vector<std::string>& parameters) {
  std::string choices;
  for (const auto& [setting, suffix] : family.builds)
    choices += (choices.empty() ? "" : " or ") + setting;
  for (const std::string& parameter : parameters) {
    if (choices.empty())
      throw Error("-G {}: the project's {} cores take no parameter; give them with --rtl",
                  parameter, family.name);
    if (!family.builds.contains(parameter))
      throw Error("-G {}: without --rtl, the choice is {}", parameter, choices);
  }
  return parameters.empty() ? "" : family.builds.at(parameters.back());
}

learn::Binding given_binding(const TargetOptions& options) {
  std::vector<learn::Schema> schemas;
  for (const Family& family : families()) schemas.push_back(family.schema);
  learn::Binding given;
  if (!options.binding.empty()) given = learn::read_binding(options.binding, schemas);
  for (const Family& family : families()) {
    for (const Flag& flag : family.flags) {
      if (!options.flags.contains(flag.name)) continue;
      if (!flag.table.empty()) given.tables[flag.table].module = options.flags.at(flag.name);
      if (!flag.setting.empty()) given.settings[flag.setting] = options.flags.at(flag.name);
    }
  }
  return given;
}

std::vector<const Family*> families_meant(const TargetOptions& options,
                                          const learn::Binding& given) {
  const Family* chosen = options.core.empty() ? nullptr : &family_named(options.core);
  for (const Family& family : families()) {
    const std::string sign = sign_of(family, options, given);
    if (sign.empty() ||
        (chosen != nullptr && chosen->refines == family.name && !has_own_setting(family, given)))
      continue;
    if (chosen != nullptr && chosen != &family &&
        (family.refines != chosen->name || has_own_setting(*chosen, given)))
      throw Error("{} goes with --core {}, not with {}", sign, family.name, chosen->name);
    chosen = &family;
  }
  const bool binds =
      !options.binding.empty() || !options.ties.empty() || !options.save_binding.empty();
  const bool only_holds = chosen != nullptr && options.ties.empty() &&
                          options.save_binding.empty() && given.settings.contains(chosen->code_key);
  if (chosen != nullptr && binds && !chosen->learns_ports() && !only_holds)
    throw Error("--binding, --save-binding and --tie do not go with --core {}", chosen->name);
  if (const std::string flag = chosen == nullptr ? "" : foreign_flag(*chosen, options);
      !flag.empty()) {
    const auto owner = std::ranges::find_if(families(), [&](const Family& each) {
      return std::ranges::count(each.flags, flag, &Flag::name) > 0;
    });
    throw Error("{} goes with --core {}, not with {}", flag, owner->name, chosen->name);
  }
  if (chosen != nullptr) return {chosen};
  std::vector<const Family*> meant;
  for (const Family& family : families()) {
    if (family.unasked && (!binds || family.learns_ports()) &&
        foreign_flag(family, options).empty())
      meant.push_back(&family);
  }
  return meant;
}

learn::Binding with_ties(learn::Binding binding, const std::vector<std::string>& ties,
                         const rtl::UserDesign& design) {
  for (const std::string& tie : ties) {
    const std::size_t equals = tie.find('=');
    if (equals == std::string::npos) throw Error("--tie must be PORT=VALUE, not '{}'", tie);
    const Word value = tie_value(tie, std::string_view(tie).substr(equals + 1));
    bool found = false;
    for (auto& [job, table] : binding.tables) {
      const dut::ModulePtr built = design.module(table.module);
      for (const dut::Port& port : built ? built->inputs : dut::Ports()) {
        const std::string name = tie.substr(0, equals);
        if (name != port.name && name != job + '.' + port.name &&
            name != table.module + '.' + port.name)
          continue;
        std::erase_if(table.pins, [&](const learn::Pin& pin) { return pin.name == port.name; });
        table.pins.push_back(
            {.name = port.name, .role = learn::Role::tied, .value = value, .remark = "--tie"});
        found = true;
      }
    }
    if (!found) throw Error("--tie {}: no module under test has such an input", tie);
  }
  return binding;
}

void hold_to_code(const std::string& code, Plan& plan) {
  if (code.empty() || plan.code.empty()) return;
  Finding finding;
  const auto held = split(code, ' ');
  const auto now = split(plan.code, ' ');
  if (const auto [was, is] = std::ranges::mismatch(held, now); held != now) {
    finding = {Cause::code,
               fmt::format("the code has changed, so stored words would no longer decode: the "
                           "binding has {}, and the design has {}",
                           was == held.end() ? "no more" : abridged(*was),
                           is == now.end() ? "no more" : abridged(*is))};
  }
  std::ranges::find(plan.suites, suite_name::kCode, &Suite::name)
      ->parts.push_back({.name = "the code of the binding", .finding = finding});
}

}  // namespace eccsim
