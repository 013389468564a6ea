#include "app/given.hpp"

#include <fmt/ranges.h>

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

// The first flag or part of the binding that is this family's own, or else nothing.
std::string sign_of(const Family& family, const TargetOptions& options,
                    const learn::Binding& given) {
  for (const Flag& flag : family.flags) {
    if (options.flags.contains(flag.name)) return flag.name;
  }
  for (const std::string& table : family.schema.tables) {
    if (given.tables.contains(table)) return fmt::format("the table [{}] of a binding", table);
  }
  for (const auto& setting : family.schema.settings) {
    if (given.settings.contains(setting.key)) return fmt::format("`{}` in a binding", setting.key);
  }
  return {};
}

}  // namespace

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
    if (sign.empty()) continue;
    if (chosen != nullptr && chosen != &family)
      throw Error("{} goes with --core {}, not with {}", sign, family.name, chosen->name);
    chosen = &family;
  }
  const bool binds =
      !options.binding.empty() || !options.ties.empty() || !options.save_binding.empty();
  const bool only_holds = chosen != nullptr && options.ties.empty() &&
                          options.save_binding.empty() && given.settings.contains(chosen->code_key);
  if (chosen != nullptr && binds && !chosen->find && !only_holds)
    throw Error("--binding, --save-binding and --tie do not go with --core {}", chosen->name);
  if (chosen != nullptr) return {chosen};
  std::vector<const Family*> meant;
  for (const Family& family : families()) {
    if (family.unasked && (!binds || family.find)) meant.push_back(&family);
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

std::string ask_for_binding(const learn::Unclear& unclear, const learn::Schema& schema,
                            const TargetOptions& options) {
  const std::string text =
      to_toml(unclear.draft, schema,
              std::string(unclear.what()) + ".\nPut a role in place of each \"?\" that matters.");
  fs::path path =
      options.save_binding.empty() ? options.out / "binding.toml" : options.save_binding;
  for (int i = 2; options.save_binding.empty() && fs::exists(path) &&
                  read_bytes(path, rtl::kSourceLimit) != text;
       ++i)
    path = options.out / fmt::format("binding-{}.toml", i);
  write_file(path, text);
  return fmt::format("the roles of the ports are not clear: {}\nEdit {}, and run again with {}",
                     unclear.what(), path.string(),
                     shell_line(std::vector<std::string>{"--binding", path.string()}));
}

}  // namespace eccsim
