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
#include "support/interrupt.hpp"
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
  for (const std::string& argument : rtl.ghdl_args) words.push_back("--ghdl-arg=" + argument);
  for (const std::string& glob : rtl.excludes) append(words, {"--exclude", glob});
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
    : options_(std::move(options)), given_(given_binding(options_)), binding_(given_) {
  const auto meant = families_meant(options_, binding_);
  family_ = meant.at(0);
  if (family_->check_flags) family_->check_flags(plan_options());
  if (!family_->built_in && !options_.user_rtl())
    throw Error("--core {} needs --rtl", family_->name);
  for (const std::string& parameter : options_.rtl.parameters) {
    if (values_of_parameter(parameter).size() > 1)
      throw Error("-G {}: only check, prove and upset take a sweep", parameter);
  }
  if (!options_.user_rtl()) {
    choose_build();
    return;
  }
  user_.emplace(options_.rtl);
  choose_modules(meant);
  for (const std::string& parameter : options_.rtl.parameters) {
    const std::string name = parameter.substr(0, parameter.find('='));
    if (!user_->sets_parameter(name) && !options_.skips_unknown)
      throw Error("-G {}: no module under test has a parameter {}", parameter, name);
  }
}

void Target::choose_build() {
  for (const std::string& parameter : options_.rtl.parameters) {
    const auto build = family_->builds.find(parameter);
    if (build == family_->builds.end() && family_->builds.empty())
      throw Error("-G {}: the project's {} cores take no parameter; give them with --rtl",
                  parameter, family_->name);
    if (build == family_->builds.end()) {
      std::string choices;
      for (const auto& [setting, suffix] : family_->builds)
        choices += (choices.empty() ? "" : " or ") + setting;
      throw Error("-G {}: without --rtl, the choice is {}", parameter, choices);
    }
    build_ = build->second;
  }
}

std::string Target::built_instance(std::string_view instance) const {
  const bool chosen =
      std::ranges::count(family_->user_modules, instance, &dut::Interface::module) > 0;
  return std::string(instance) + (chosen ? build_ : "");
}

PlanOptions Target::plan_options() const {
  return {.modules =
              [this](std::string_view instance) {
                return dut::builtin_module(built_instance(instance));
              },
          .user_rtl = options_.user_rtl(),
          .strict = options_.strict || !options_.user_rtl(),
          .flags = options_.flags,
          .binding = binding_,
          .for_analysis = options_.for_analysis,
          .one_of_many = options_.found.has_value(),
          .unsure = unsure_,
          .guessed_jobs = guessed_jobs_};
}

bool Target::add_fixed_modules(const Family& family) {
  bool found = false;
  for (const dut::Interface& interface : family.user_modules) {
    if (!options_.left_out.contains(interface.module))
      found = user_->add(interface.module, interface) || found;
  }
  return found;
}

void Target::adopt(const Found& design) {
  family_ = design.family;
  binding_ = given_;
  for (const std::string& job : family_->schema.tables) {
    const std::string name = design.module(job);
    if (!name.empty() && !user_->add(name))
      throw Error("found no module {} for the {}{}", name, job, listing_of(*user_));
    binding_.tables[job].module = name.empty() ? learn::kNoModule : name;
  }
  const bool is_alone = design.parts.size() == 1 && design.evidence != Evidence::pair;
  unsure_ = !design.sure && (options_.found || is_alone);
  guessed_jobs_ = design.parts.size() > 1 && design.evidence >= Evidence::hint;
  plans_.clear();
}

std::string Target::what_is_lacking(const std::vector<const Family*>& meant) {
  std::vector<std::string> lacks;
  for (const Family* family : meant) {
    std::vector<std::string> wanted;
    for (const dut::Interface& interface : family->user_modules) wanted.push_back(interface.module);
    lacks.push_back(family->find ? family->sought
                                 : fmt::format("module {}", fmt::join(wanted, " or ")));
  }
  return fmt::format("found no {}{}", fmt::join(lacks, ", and no "), listing_of(*user_));
}

void Target::choose_among(const std::vector<Found>& found,
                          const std::vector<const Family*>& meant) {
  // Namesakes are one here, as the build then tells of their two places.
  std::map<std::string, const Found*> best;
  for (const Found& each : found) {
    if (each.behind.empty() && (best.empty() || best.begin()->second->evidence == each.evidence))
      best.emplace(each.label, &each);
  }
  if (best.empty() ||
      (best.size() > 1 && meant.size() > 1 && best.begin()->second->evidence == Evidence::none))
    throw Error("{}", what_is_lacking(meant));
  if (best.size() > 1) {
    std::string choices;
    for (const auto& [label, each] : best) {
      TargetOptions choice;
      choice.flags = each->flags();
      choices += "\n  " + shell_line(choice.words());
    }
    throw Error("there are {} designs that may be meant; choose one, or take each with --all:{}",
                best.size(), choices);
  }
  const Found& chosen = *best.begin()->second;
  adopt(chosen);
  for (const Found& each : found) {
    if (!each.shares_module(chosen)) continue;
    if (!chosen.is_pair()) readings_.push_back(each);
    if (chosen.is_pair() && each.is_pair() && each.behind.empty() && each.label != chosen.label)
      rivals_.push_back(each.label);
  }
}

void Target::choose_modules(const std::vector<const Family*>& meant) {
  std::vector<const Family*> learned;
  for (const Family* family : meant) {
    family_ = family;
    if (family->find) learned.push_back(family);
    if (!family->find && add_fixed_modules(*family)) return;
  }
  if (learned.empty()) throw Error("{}", what_is_lacking(meant));
  if (options_.strict) throw Error("--strict goes with the project's own interfaces");
  if (options_.found) return adopt(*options_.found);
  choose_among(find_designs(user_->contents(), learned, given_), meant);
}

// The first reading that leaves no doubt stands, whether the design then passes or fails.
void Target::settle() {
  if (readings_.size() < 2) return;
  const auto is_meant = [](const Found& each) {
    return each.evidence != Evidence::none || !each.guess.empty();
  };
  const auto named = std::ranges::find_if(readings_, is_meant);
  const Found& likeliest = named == readings_.end() ? readings_[0] : *named;
  for (const Found& reading : readings_) {
    adopt(reading);
    try {
      const Plan& plan = plans_[{}] = learn({});
      const bool clear = plan.no_reference.empty() && !(plan.doubt && plan.doubt({}));
      if (clear) return;
      if (&reading == &likeliest) break;
    } catch (const Error&) {
      throw_if_interrupted();
    }
  }
  adopt(likeliest);
  // The refusal of a mere guess must say what else was tried.
  if (!likeliest.guess.empty())
    guess_ = fmt::format("\n{}, since eccsim {}", likeliest.guess,
                         what_is_lacking(families_meant(options_, given_)));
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
  settle();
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

Plan Target::learn(std::optional<int> max_flips) const {
  PlanOptions options = plan_options();
  options.max_flips = max_flips;
  options.modules = [&user = *user_](std::string_view instance) { return user.module(instance); };
  options.binding = with_ties(binding_, options_.ties, *user_);
  Plan plan = family_->plan(options);
  hold_to_code(given_.setting(family_->code_key), plan);
  return plan;
}

// Each side is built with its own defaults, and the user's top may well give both one value.
std::string Target::differing_defaults() const {
  std::map<std::string, std::pair<std::string, std::string>> first;
  for (const std::string& job : family_->schema.tables) {
    const std::string module = binding_.table(job).module;
    for (const auto& [name, value] :
         user_->module(module) ? user_->defaults(module) : rtl::Parameters()) {
      const auto& [other, its] = first.try_emplace(name, module, value).first->second;
      if (its == value) continue;
      return fmt::format(
          "{0} is {2} in {1} and {4} in {3}; give both one value, as with {5}", name, other, its,
          module, value,
          shell_line(std::vector<std::string>{"-G", fmt::format("{}={}", name, its)}));
    }
  }
  return {};
}

Plan Target::plan(const Family& family, std::optional<int> max_flips) const {
  if (!user_) {
    PlanOptions options = plan_options();
    options.max_flips = max_flips;
    return family.plan(options);
  }
  const std::string differing = differing_defaults();
  try {
    if (!plans_.contains(max_flips)) plans_.emplace(max_flips, learn(max_flips));
  } catch (const learn::Unclear& unclear) {
    if (unsure_ && options_.found && options_.found->evidence != Evidence::pair) throw;
    throw Error("{}{}{}", differing.empty() ? "" : "by default, " + differing + "\nAs they are, ",
                ask_for_binding(unclear, family.schema, options_), guess_);
  } catch (const learn::Streamed&) {
    if (!differing.empty()) throw Error("the widths do not fit: by default, {}", differing);
    throw;
  } catch (const learn::NoCode& why) {
    if (!differing.empty()) throw Error("the widths do not fit: by default, {}", differing);
    if (options_.found) throw;
    throw Error("{} is no error-control code, as {}; --encoder or --decoder takes it for one",
                readings_.at(0).parts.begin()->second.name, why.what());
  }
  const Plan& plan = plans_.at(max_flips);
  if (unsure_ && !plan.no_reference.empty())
    throw Error("no name says that it is a code, and it cannot be learned: {}", plan.no_reference);
  if (plan.binding && !options_.save_binding.empty())
    write_file(options_.save_binding, to_toml(*plan.binding, family.schema,
                                              "What the ports are for, as eccsim learned it."));
  return plan;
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
  const auto fails_clean = [](const SuiteResult& suite) {
    return suite.tally().causes.contains(Cause::clean);
  };
  if (const std::string differing = user_ ? differing_defaults() : "";
      !differing.empty() && (unclear || std::ranges::any_of(played.suites, fails_clean))) {
    run.doubted = true;
    run.error = "it fails as it stands, but by default, " + differing;
    return;
  }
  if (!unclear) return;
  run.doubted = true;
  run.error = ask_for_binding(*unclear, family_->schema, options_) + guess_;
}

rtl::SynthesisInput Target::sources(const std::string& instance, Seconds time) const {
  return user_ ? user_->sources(instance, time) : rtl::builtin_sources(built_instance(instance));
}

std::map<std::string, std::string> Target::tools() const {
  auto versions = tool_versions();
  if (user_) versions[user_->simulator().first] = user_->simulator().second;
  return versions;
}

void Target::describe(RunResult& run) const {
  if (!user_) {
    run.fingerprint = dut::builtin_fingerprint() + build_;
    return;
  }
  run.fingerprint = user_->fingerprint();
  run.tools = tools();
  run.notes.insert(run.notes.end(), user_->notes().begin(), user_->notes().end());
  for (const std::string& label : rivals_) run.unchecked.push_back(label + " (--all takes it too)");
  for (const dut::Interface& module : family_->user_modules) {
    if (user_->module(module.module)) continue;
    run.unchecked.push_back(module.module +
                            (options_.left_out.contains(module.module) ? "" : " (not found)"));
  }
}

std::string Target::reworded(std::string message) const {
  return user_ ? user_->with_original_paths(std::move(message)) : message;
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
