#include "app/target.hpp"

#include <fmt/ranges.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <iostream>

#include "app/given.hpp"
#include "app/variants.hpp"
#include "check/runner.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {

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
  if (strict) words.emplace_back("--strict");
  for (const std::string& parameter : rtl.parameters) append(words, {"-G", parameter});
  for (const std::string& tie : ties) append(words, {"--tie", tie});
  for (const Family& family : families()) {
    for (const Flag& flag : family.flags) {
      if (flags.contains(flag.name)) append(words, {flag.name, flags.at(flag.name)});
    }
  }
  if (!binding.empty()) append(words, {"--binding", binding.string()});
  return words;
}

std::vector<fs::path> TargetOptions::files() const {
  std::vector<fs::path> paths = {binding};
  for (const Family& family : families()) {
    for (const Flag& flag : family.flags) {
      if (flag.is_file && flags.contains(flag.name)) paths.emplace_back(flags.at(flag.name));
    }
  }
  return paths;
}

Target::Target(TargetOptions options)
    : options_(std::move(options)), binding_(given_binding(options_)) {
  const auto meant = families_meant(options_, binding_);
  family_ = meant.at(0);
  if (family_->check_flags) family_->check_flags(plan_options());
  if (!family_->built_in && !options_.user_rtl())
    throw Error("--core {} needs --rtl", family_->name);
  if (!options_.user_rtl()) return;
  for (const std::string& parameter : options_.rtl.parameters) {
    if (values_of_parameter(parameter).size() > 1)
      throw Error("-G {}: only check and prove take a sweep", parameter);
  }
  user_.emplace(options_.rtl);
  choose_modules(meant);
  for (const std::string& parameter : options_.rtl.parameters) {
    const std::string name = parameter.substr(0, parameter.find('='));
    if (!user_->sets_parameter(name) && !options_.skips_unknown)
      throw Error("-G {}: no module under test has a parameter {}", parameter, name);
  }
}

PlanOptions Target::plan_options() const {
  return {.user_rtl = options_.user_rtl(),
          .strict = options_.strict || !options_.user_rtl(),
          .flags = options_.flags,
          .binding = binding_,
          .for_analysis = options_.for_analysis};
}

bool Target::add_fixed_modules(const Family& family) {
  bool found = false;
  for (const dut::Interface& interface : family.user_modules)
    found = user_->add(interface.module, interface) || found;
  return found;
}

bool Target::add_found_modules(const Family& family) {
  if (options_.strict) throw Error("--strict goes with the project's own interfaces");
  const auto candidates = family.find(sources_of(*user_), binding_);
  if (candidates.empty()) return false;
  if (candidates.size() > 1) {
    std::string choices;
    for (const Candidate& candidate : candidates) {
      TargetOptions choice;
      choice.flags = flags_for(family, candidate);
      choices += "\n  " + shell_line(choice.words());
    }
    throw Error("there are {} designs that may be meant; choose one, or take each with --all:{}",
                candidates.size(), choices);
  }
  for (const std::string& job : family.schema.tables) {
    const std::string& name = candidates[0].modules.at(job);
    if (!user_->add(name))
      throw Error("found no module {} for the {}{}", name, job, listing_of(*user_));
    binding_.tables[job].module = name;
  }
  guess_ = candidates[0].guess;
  return true;
}

void Target::choose_modules(const std::vector<const Family*>& meant) {
  std::vector<std::string> lacks;
  for (const Family* family : meant) {
    family_ = family;
    if (family->find ? add_found_modules(*family) : add_fixed_modules(*family)) {
      // The refusal of a mere guess must say what else was tried.
      if (!guess_.empty() && !lacks.empty())
        guess_ += fmt::format(", since eccsim found no {}", fmt::join(lacks, ", and no "));
      if (!guess_.empty()) guess_ = "\n" + guess_ + listing_of(*user_);
      return;
    }
    std::vector<std::string> wanted;
    for (const dut::Interface& interface : family->user_modules) wanted.push_back(interface.module);
    lacks.push_back(family->find ? family->sought
                                 : fmt::format("module {}", fmt::join(wanted, " or ")));
  }
  throw Error("found no {}{}", fmt::join(lacks, ", and no "), listing_of(*user_));
}

std::vector<fs::path> Target::inputs() const {
  std::vector<fs::path> paths = user_ ? user_->inputs() : std::vector<fs::path>();
  for (const fs::path& file : options_.files()) paths.push_back(file);
  return paths;
}

void Target::build(std::ostream& log) {
  constexpr std::size_t kMostWarnings = 5;
  if (!user_) return;
  user_->build([&](const std::string& line) { log << printable(line) << std::endl; });
  const auto& warnings = user_->warnings();
  if (warnings.empty()) return;
  log << fmt::format("{}:\n", counted(warnings.size(), "lint warning"));
  for (std::size_t i = 0; i < std::min(warnings.size(), kMostWarnings); ++i) {
    log << "  " << printable(abridged(warnings[i])) << '\n';
  }
  if (warnings.size() > kMostWarnings) log << "  [`verilator --lint-only` shows the rest]\n";
}

void Target::note_suspect_warnings(RunResult& run) const {
  // The likeliest first. WIDTH also stands for WIDTHTRUNC and its kin.
  constexpr std::array kSuspects = {"SELRANGE",       "MULTIDRIVEN",  "LATCH",      "UNDRIVEN",
                                    "IMPLICIT",       "ALWCOMBORDER", "BLKANDNBLK", "COMBDLY",
                                    "CASEINCOMPLETE", "CASEOVERLAP",  "WIDTH",      "CMPCONST",
                                    "UNSIGNED"};
  constexpr std::size_t kMostSuspects = 5;
  if (!user_ || run.verdict() != Verdict::fail) return;
  std::size_t shown = 0;
  for (const char* kind : kSuspects) {
    for (const std::string& warning : user_->warnings()) {
      if (warning.starts_with(std::string("%Warning-") + kind) && ++shown <= kMostSuspects)
        run.notes.push_back("this lint warning may be the cause: " + abridged(warning));
    }
  }
}

Plan Target::plan(const Family& family, std::optional<int> max_flips) const {
  PlanOptions options = plan_options();
  options.max_flips = max_flips;
  if (user_)
    options.modules = [&user = *user_](std::string_view instance) { return user.module(instance); };
  if (!user_ || !family.find) return family.plan(options);
  options.binding = with_ties(binding_, options_.ties, *user_);
  try {
    Plan plan = family.plan(options);
    if (plan.binding && !options_.save_binding.empty())
      write_file(options_.save_binding, to_toml(*plan.binding, family.schema,
                                                "What the ports are for, as eccsim learned it."));
    return plan;
  } catch (const learn::Unclear& unclear) {
    throw Error("{}", ask_for_binding(unclear, family.schema, options_) + guess_);
  }
}

Plan Target::learned_plan() {
  build(std::cerr);
  Plan learned = plan(*family_);
  if (!learned.no_reference.empty())
    throw Error("the design's code could not be learned: {}", reworded(learned.no_reference));
  if (const auto unclear = learned.doubt ? learned.doubt({}) : std::nullopt)
    throw Error("{}", ask_for_binding(*unclear, family_->schema, options_) + guess_);
  return learned;
}

Plan Target::ready_plan() {
  Plan ready = learned_plan();
  if (!ready.pair)
    throw Error("only check, prove and analyze take a design without an encoder and a decoder");
  return ready;
}

void Target::weigh_doubt(const Plan& plan, const RunResult& played, RunResult& run) const {
  if (run.verdict() != Verdict::fail || !plan.doubt) return;
  const auto unclear = plan.doubt(played);
  if (!unclear) return;
  run.doubted = true;
  run.error = ask_for_binding(*unclear, family_->schema, options_) + guess_;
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

Sources sources_of(rtl::UserDesign& design) {
  Sources sources{{}, [&design](const std::string& module) {
                    const rtl::Names inside = design.modules_inside(module);
                    return std::set<std::string>(inside.begin(), inside.end());
                  }};
  for (const auto& [name, place] : design.modules()) sources.modules.push_back(name);
  return sources;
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
