#include "app/check.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <iostream>

#include "app/commands.hpp"
#include "app/finding.hpp"
#include "app/terminal.hpp"
#include "prove/replay.hpp"
#include "report/text.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

std::vector<std::string> full_check_command(const CheckOptions& options) {
  std::vector<std::string> words = design_command(options, "check");
  if (!options.target.core.empty()) words.insert(words.end(), {"--core", options.target.core});
  for (const std::string& suite : options.suites) words.insert(words.end(), {"--suite", suite});
  if (!options.vectors.empty()) words.insert(words.end(), {"--vectors", options.vectors.string()});
  if (options.settings.seed != Settings().seed)
    words.insert(words.end(), {"--seed", std::to_string(options.settings.seed)});
  words.insert(words.end(), {"--time", "0"});
  return words;
}

std::vector<std::string> replay_flags(const CheckOptions& options) {
  std::vector<std::string> words = design_command(options, "check");
  const Settings& settings = options.settings;
  if (settings.frames) words.insert(words.end(), {"--frames", std::to_string(*settings.frames)});
  if (settings.out != Settings().out) words.insert(words.end(), {"--out", settings.out.string()});
  return words;
}

void keep_chosen(const std::vector<std::string>& chosen, std::vector<Suite>& suites,
                 RunResult& run) {
  std::vector<std::string> names;
  for (const Suite& suite : suites) {
    if (std::ranges::count(names, suite.name) == 0) names.push_back(suite.name);
  }
  for (const std::string& name : chosen) {
    if (std::ranges::count(names, name) == 0)
      throw Error("there is no suite '{}'; choose from {}", name, fmt::join(names, ", "));
  }
  // A suite that cannot run for want of a code brings in the one that reports why.
  const auto is_chosen = [&](const Suite& suite) {
    return std::ranges::count(chosen, suite.name) != 0;
  };
  const bool blocked = std::ranges::any_of(
      suites, [&](const Suite& s) { return is_chosen(s) && !s.skip_reason.empty(); });
  const auto dropped = std::erase_if(suites, [&](const Suite& s) {
    return !is_chosen(s) && !(blocked && s.name == suite_name::kCode);
  });
  if (dropped > 0) run.unchecked.push_back(counted(dropped, "other suite"));
}

void add_asked_suites(const CheckOptions& options, const Family& family, const Plan& plan,
                      std::vector<Suite>& suites, RunResult& run) {
  if (!options.vectors.empty() && !plan.pair && plan.no_reference.empty())
    throw Error("--vectors needs an encoder and a decoder");
  if (!options.vectors.empty() && plan.pair)
    suites.push_back(vector_suite(options.vectors, family.name, plan, run));
  if (!options.replay.empty() && plan.no_reference.empty())
    suites.push_back(plan.replay ? plan.replay(options.replay)
                                 : prove::replay_suite(family.name, plan.claims(), options.replay));
}

std::vector<Suite> plan_suites(const CheckOptions& options, const Target& target, RunResult& run,
                               Plan& own) {
  const bool one_family = !options.target.core.empty() || options.target.user_rtl() ||
                          options.settings.frame || !options.vectors.empty() ||
                          !options.replay.empty();
  std::vector<Suite> suites;
  for (const Family& family : families()) {
    if ((one_family || !family.built_in()) && &family != &target.family()) {
      if (!options.target.user_rtl() && family.built_in())
        run.unchecked.push_back(fmt::format("the {} cores", family.name));
      continue;
    }
    Plan plan = target.plan(family, options.max_flips);
    take_over(plan, run);
    if (options.max_flips && !plan.takes_max_flips && one_family && !options.target.found &&
        options.replay.empty())
      run.notes.emplace_back(
          "--max-flips changes nothing in a check of this design, which judges what its code "
          "promises; `analyze --max-flips` counts what comes of more");
    suites.insert(suites.end(), plan.suites.begin(), plan.suites.end());
    if (&family == &target.family()) own = plan;
    add_asked_suites(options, family, plan, suites, run);
  }
  std::vector<std::string> chosen = options.suites;
  if (!options.vectors.empty()) chosen.emplace_back("vectors");
  if (!options.replay.empty()) chosen.emplace_back(suite_name::kReplay);
  if (!chosen.empty() && suites.size() > 1) keep_chosen(chosen, suites, run);
  if (options.settings.frame) {
    if (suites.size() != 1) throw Error("--frame needs exactly one --suite that can run");
    run.unchecked.push_back(fmt::format("every frame but {}", *options.settings.frame));
  }
  return suites;
}

void save_code(const fs::path& path, RunResult& run) {
  for (const Card& card : run.cards) {
    if (!card.file.empty()) return write_file(path, card.file);
  }
  run.notes.push_back(
      fmt::format("{} was not written, as there is no code that --code takes", path.string()));
}

// Whether any flag is for one design only.
bool names_a_design(const CheckOptions& options) {
  const TargetOptions& target = options.target;
  return !target.core.empty() || !target.flags.empty() || !target.binding.empty() ||
         !target.save_binding.empty() || !options.save_code.empty() || !options.suites.empty() ||
         !options.vectors.empty() || !options.replay.empty() || !options.settings.vcd.empty();
}

// A sound pair says nothing of the RAM around it, so the suites of that RAM follow the pair's.
void check_with_memory(const CheckOptions& options, Target& target, RunResult& run,
                       std::ostream& log) {
  const Stopwatch watch;
  check_target(options, target, run, log);
  // Shards must have the same suites, whatever each of them finds.
  const bool halts = options.settings.fail_fast && options.settings.shard.count == 1 &&
                     run.verdict() == Verdict::fail;
  if (halts || !run.error.empty() || names_a_design(options) || target.discovery().designs.empty())
    return;
  const std::optional<Found> memory = target.discovery().memory_beside();
  if (!memory) return;
  CheckOptions its = options;
  its.target.flags = flags_of(*memory);
  its.require_complete = false;
  if (auto& time = its.settings.time; time > Seconds{0})
    time = std::max(*time - watch.elapsed(), *time / 4);
  log << '\n';
  RunResult more = examine_one(its, check_target, log);
  if (!more.error.empty()) {
    run.notes.push_back(fmt::format("{} gets no verdict: {}", memory->label, more.error));
    throw_if_interrupted();
    return;
  }
  std::erase(run.unchecked, left_to_scan(memory->label));
  // The rest of the sources are named already.
  std::erase_if(more.unchecked,
                [](const std::string& each) { return each.ends_with(left_to_scan("")); });
  run.add(std::move(more));
}

}  // namespace

void check_target(const CheckOptions& options, Target& target, RunResult& run, std::ostream& log) {
  Plan plan;
  std::vector<Suite> suites = plan_suites(options, target, run, plan);
  log << learned_text(run);
  if (!options.save_code.empty()) save_code(options.save_code, run);

  Settings settings = options.settings;
  settings.replay = replay_flags(options);
  settings.full_check = full_check_command(options);
  if (options.target.user_rtl() && !settings.time) settings.time = kDefaultRtlTime;
  if (settings.frame || settings.time == Seconds{0}) settings.time.reset();
  if (settings.time && !options.target.found) *settings.time -= target.learning_time();

  Progress progress;
  const bool colour = use_colour();
  log << "seed " << run.seed << '\n' << table_header() << std::flush;
  run_suites(std::move(suites), settings,
             {.on_progress =
                  [&](const Suite& suite, std::uint64_t done, std::uint64_t total) {
                    progress.update(suite.family + "/" + suite.name, done, total);
                  },
              .on_suite =
                  [&](const SuiteResult& suite) {
                    progress.finish();
                    log << table_row(suite, colour) << std::flush;
                  }},
             run);

  target.doubts().weigh(plan, run, run);
  conclude(run);
}

std::vector<std::string> design_command(const CheckOptions& options, const std::string& command) {
  std::vector<std::string> words = {options.program, command};
  append(words, options.target.words());
  if (options.max_flips) append(words, {"--max-flips", std::to_string(*options.max_flips)});
  return words;
}

void take_over(const Plan& plan, RunResult& run) {
  if (plan.card) {
    Card card = plan.card();
    *std::ranges::find(run.cards, card.key, &Card::key) = std::move(card);
  }
  append(run.unchecked, plan.unchecked);
  append(run.notes, plan.notes);
}

int run_check(const CheckOptions& options) { return examine_all(options, check_with_memory); }

void list_suites(const std::string& core) {
  for (const Family& family : families()) {
    if (!core.empty() && &family != &family_named(core)) continue;
    std::cout << fmt::format("{}: {}\n", family.name, family.summary);
    for (const Suite& suite :
         family.built_in() ? family.own_plan({}).suites : std::vector<Suite>()) {
      std::uint64_t frames = 0;
      for (const Part& part : suite.parts) frames += part.frames;
      std::cout << fmt::format("  {:<11} {:>11} frames  {}\n", suite.name, grouped(frames),
                               suite.summary);
    }
  }
  for (const Family& family : families()) {
    if (family.listing != nullptr && (core.empty() || &family == &family_named(core)))
      std::cout << family.listing();
  }
}

}  // namespace eccsim
