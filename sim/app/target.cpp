#include "app/target.hpp"

#include <fmt/ranges.h>
#include <sched.h>

#include <algorithm>
#include <iostream>

#include "app/pairs.hpp"
#include "check/runner.hpp"
#include "cores/crc/catalogue.hpp"
#include "formats/code_file.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {

std::string TargetOptions::name() const { return user_rtl() ? shell_line(rtl.paths) : "built-in"; }

std::vector<std::string> TargetOptions::flags() const {
  std::vector<std::string> words;
  for (const std::string& path : rtl.paths) {
    if (words.empty()) words.emplace_back("--rtl");
    words.push_back(path.starts_with('-') ? "./" + path : path);
  }
  for (const std::string& folder : rtl.include_dirs) words.insert(words.end(), {"-I", folder});
  for (const std::string& define : rtl.defines) words.insert(words.end(), {"-D", define});
  for (const std::string& argument : rtl.verilator_args)
    words.push_back("--verilator-arg=" + argument);
  if (!code.empty()) words.insert(words.end(), {"--code", code});
  if (strict) words.emplace_back("--strict");
  for (const std::string& parameter : rtl.parameters) append(words, {"-G", parameter});
  for (const std::string& tie : ties) append(words, {"--tie", tie});
  for (const auto& [flag, value] : {std::pair{"--encoder", encoder},
                                    {"--decoder", decoder},
                                    {"--top", top},
                                    {"--model", model},
                                    {"--binding", binding.string()},
                                    {"--expect", expect},
                                    {"--symbol", symbol ? std::to_string(*symbol) : ""}}) {
    if (!value.empty()) append(words, {flag, value});
  }
  return words;
}

bool TargetOptions::asks_for_block() const {
  return !encoder.empty() || !decoder.empty() || !expect.empty() || symbol;
}

bool TargetOptions::asks_for_binding() const {
  return asks_for_block() || !binding.empty() || !ties.empty() || !save_binding.empty();
}

Target::Target(TargetOptions options)
    : options_(std::move(options)), binding_(given_binding(options_)) {
  const bool is_crc = binding_.modules.contains("crc") || !options_.model.empty();
  family_ =
      &family_named(!options_.core.empty()
                        ? options_.core
                        : (is_crc ? "crc" : (options_.asks_for_binding() ? "block" : "polar")));
  check_flags();
  if (!options_.code.empty())
    code_ = options_.code == "default" ? polar::default_code() : read_code_file(options_.code);
  if (!options_.user_rtl()) return;
  for (const std::string& parameter : options_.rtl.parameters) {
    if (values_of_parameter(parameter).size() > 1)
      throw Error("-G {}: only check and prove take a sweep", parameter);
  }
  user_.emplace(options_.rtl);
  choose_modules();
  for (const std::string& parameter : options_.rtl.parameters) {
    if (!user_->has_option("-G" + parameter) && !options_.skips_unknown)
      throw Error("-G {}: no module under test has a parameter {}", parameter,
                  parameter.substr(0, parameter.find('=')));
  }
}

void Target::check_flags() const {
  const std::string& name = family_->name;
  if (!options_.code.empty() && name != "polar")
    throw Error("--code describes a polar code; it does not go with --core {}", name);
  if (name != "block" && options_.asks_for_block())
    throw Error("--encoder, --decoder, --expect and --symbol go with --core block");
  if (!family_->user_modules.empty() && options_.asks_for_binding())
    throw Error("--binding, --save-binding and --tie go with --core block or crc");
  if (name != "crc" && (binding_.modules.contains("crc") || !options_.model.empty()))
    throw Error("--top, --model and the table [crc] of a binding go with --core crc");
  if (!options_.model.empty()) crc::model_named(options_.model);
  if (!options_.model.empty() && !options_.user_rtl()) throw Error("--model needs --rtl here");
  if (!family_->built_in && !options_.user_rtl()) throw Error("--core {} needs --rtl", name);
  if (family_->user_modules.empty() && options_.user_rtl() && options_.strict)
    throw Error("--strict goes with the polar and Golay interfaces");
}

void Target::choose_modules() {
  if (family_->name == "crc") return choose_crc_module(*user_, binding_);
  bool found = false;
  std::vector<std::string> wanted;
  for (const dut::Interface& interface : family_->user_modules) {
    found = user_->add(interface.module, interface) || found;
    wanted.push_back(interface.module);
  }
  if (found) return;
  const std::string lack =
      wanted.empty() ? "" : fmt::format("no module {}", fmt::join(wanted, " or "));
  if (family_->built_in && (!options_.core.empty() || code_))
    throw Error("found {}{}", lack, listing_of(*user_));
  if (options_.strict) throw Error("--strict goes with the polar and Golay interfaces");
  family_ = &family_named("block");
  const auto pairs = pairs_in(*user_, binding_);
  if (pairs.empty()) {
    throw Error(
        "found {}{}no encoder and decoder whose names make a pair; choose them with --encoder and "
        "--decoder{}",
        lack, lack.empty() ? "" : ", and ", listing_of(*user_));
  }
  if (pairs.size() > 1) throw Error("{}", several_pairs_text(pairs));
  for (const auto& [job, name] :
       {std::pair{"encoder", pairs[0].encoder}, {"decoder", pairs[0].decoder}}) {
    if (!user_->add(name))
      throw Error("found no module {} for the {}{}", name, job, listing_of(*user_));
    binding_.modules[job].name = name;
  }
  // A lone module is only a guess at what the user means, so any refusal must say what else was
  // tried.
  if (pairs[0].encoder == pairs[0].decoder && !options_.asks_for_binding())
    guess_ = fmt::format("\nIt was tried as both encoder and decoder, since eccsim found {}{}",
                         lack.empty() ? "no pair" : lack, listing_of(*user_));
}

std::vector<fs::path> Target::inputs() const {
  std::vector<fs::path> paths = user_ ? user_->inputs() : std::vector<fs::path>();
  paths.push_back(options_.binding);
  if (options_.code != "default") paths.emplace_back(options_.code);
  return paths;
}

void Target::build(std::ostream& log) {
  constexpr std::size_t kMostWarnings = 5;
  if (!user_) return;
  user_->build([&](const std::string& line) { log << printable(line) << std::endl; });
  const auto& warnings = user_->warnings();
  if (warnings.empty()) return;
  log << fmt::format("{} (no effect on the verdict):\n", counted(warnings.size(), "lint warning"));
  for (std::size_t i = 0; i < std::min(warnings.size(), kMostWarnings); ++i) {
    log << "  " << printable(abridged(warnings[i])) << '\n';
  }
  if (warnings.size() > kMostWarnings) log << "  [`verilator --lint-only` shows the rest]\n";
}

Plan Target::plan(const Family& family, std::optional<int> max_flips) const {
  PlanOptions options{.user_rtl = user_.has_value(),
                      .strict = options_.strict || !user_,
                      .max_flips = max_flips,
                      .code = code_};
  if (user_)
    options.modules = [&user = *user_](std::string_view instance) { return user.module(instance); };
  if (!user_ || !family.user_modules.empty()) return family.plan(options);
  options.model = options_.model;
  options.binding = with_ties(binding_, options_.ties, *user_);
  try {
    Plan plan = family.plan(options);
    if (plan.binding && !options_.save_binding.empty())
      write_file(options_.save_binding,
                 to_toml(*plan.binding, "What the ports are for, as eccsim learned it."));
    return plan;
  } catch (const NeedsBinding& needs) {
    throw Error("{}", ask_for_binding(needs, options_) + guess_);
  }
}

Plan Target::ready_plan() {
  build(std::cerr);
  Plan ready = plan(*family_);
  if (!ready.no_reference.empty())
    throw Error("the design's code could not be learned: {}", reworded(ready.no_reference));
  if (!ready.encoder) throw Error("only check, prove and analyze take a CRC module");
  return ready;
}

rtl::SynthesisInput Target::sources(const std::string& instance) const {
  return user_ ? user_->sources(instance) : rtl::builtin_sources(instance);
}

std::map<std::string, std::string> Target::tools() const {
  auto versions = tool_versions();
  if (user_) versions["verilator"] = user_->verilator_version();
  return versions;
}

void Target::describe(RunResult& run) const {
  if (!user_) {
    run.fingerprint = dut::builtin_fingerprint();
    return;
  }
  run.fingerprint = user_->fingerprint();
  run.tools = tools();
  run.notes.insert(run.notes.end(), user_->notes().begin(), user_->notes().end());
  for (const dut::Interface& module : family_->user_modules) {
    if (!user_->module(module.module)) run.unchecked.push_back(module.module + " (not found)");
  }
}

std::string Target::reworded(std::string message) const {
  return user_ ? user_->with_original_paths(std::move(message)) : message;
}

std::map<std::string, std::string> tool_versions() {
  return {{"eccsim", ECCSIM_VERSION},
          {"verilator", dut::builtin_verilator_version()},
          {"compiler", ECCSIM_COMPILER}};
}

unsigned default_jobs() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 1;
  return std::clamp(static_cast<unsigned>(CPU_COUNT(&allowed)), 1U, kMaxJobs);
}

}  // namespace eccsim
