#include "app/target.hpp"

#include <fmt/ranges.h>
#include <sched.h>

#include <algorithm>
#include <iostream>

#include "check/runner.hpp"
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
  return words;
}

Target::Target(TargetOptions options)
    : options_(std::move(options)),
      family_(&family_named(options_.core.empty() ? "polar" : options_.core)) {
  if (!options_.code.empty()) {
    if (family_->name != "polar")
      throw Error("--code describes a polar code; it does not go with --core {}", family_->name);
    code_ = options_.code == "default" ? polar::default_code() : read_code_file(options_.code);
  }
  if (!options_.user_rtl()) return;
  if (family_->user_modules.empty()) throw Error("--rtl cannot check the {} cores", family_->name);
  user_.emplace(options_.rtl);
  bool found = false;
  for (const dut::Interface& interface : family_->user_modules)
    found = user_->add(interface.module, interface) || found;
  if (!found) throw Error("found no module");
}

std::vector<fs::path> Target::inputs() const {
  std::vector<fs::path> paths = user_ ? user_->inputs() : std::vector<fs::path>();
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
  return family.plan(options);
}

Plan Target::ready_plan() {
  build(std::cerr);
  Plan ready = plan(*family_);
  if (!ready.no_reference.empty())
    throw Error("the design's code could not be learned: {}", reworded(ready.no_reference));
  return ready;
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
