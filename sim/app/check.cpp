#include "app/check.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <iostream>

#include "app/terminal.hpp"
#include "app/vectors.hpp"
#include "cores/crc/catalogue.hpp"
#include "formats/code_file.hpp"
#include "prove/replay.hpp"
#include "report/text.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"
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
  // A suite that cannot run for want of a code brings in the one that tells why.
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

std::vector<Suite> plan_suites(const CheckOptions& options, const Target& target, RunResult& run) {
  const bool one_family = !options.target.core.empty() || options.target.user_rtl() ||
                          options.settings.frame || !options.vectors.empty() ||
                          !options.replay.empty();
  std::vector<Suite> suites;
  for (const Family& family : families()) {
    if ((one_family || !family.built_in) && &family != &target.family()) {
      if (!options.target.user_rtl() && family.built_in)
        run.unchecked.push_back(fmt::format("the {} cores", family.name));
      continue;
    }
    Plan plan = target.plan(family, options.max_flips);
    take_over(plan, run);
    suites.insert(suites.end(), plan.suites.begin(), plan.suites.end());
    if (!options.vectors.empty() && plan.crc_model)
      throw Error("--vectors does not go with a CRC module");
    if (!options.vectors.empty() && plan.encoder)
      suites.push_back(vector_suite(options.vectors, family.name, plan, run));
    if (!options.replay.empty() && plan.no_reference.empty())
      suites.push_back(prove::replay_suite(
          family.name, plan.subjects ? plan.subjects() : std::vector<prove::Subject>(),
          options.replay));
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

void check_target(const CheckOptions& options, Target& target, RunResult& run, std::ostream& log) {
  std::vector<Suite> suites = plan_suites(options, target, run);
  log << learned_text(run);
  if (!options.save_code.empty() && run.code) write_code_file(options.save_code, *run.code);
  if (!options.save_code.empty() && !run.code) {
    run.notes.push_back(fmt::format("{} was not written, as there is no polar code to save",
                                    options.save_code.string()));
  }

  Settings settings = options.settings;
  settings.replay = replay_flags(options);
  settings.full_check = full_check_command(options);
  if (options.target.user_rtl() && !settings.time) settings.time = kDefaultRtlTime;
  if (settings.frame || settings.time == Seconds{0}) settings.time.reset();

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

  conclude(run);
}

}  // namespace

std::vector<std::string> design_command(const CheckOptions& options, const std::string& command) {
  std::vector<std::string> words = {options.program, command};
  append(words, options.target.flags());
  if (options.max_flips) append(words, {"--max-flips", std::to_string(*options.max_flips)});
  return words;
}

void take_over(const Plan& plan, RunResult& run) {
  if (plan.code) run.code = plan.code;
  if (plan.block_code) run.block_code = plan.block_code;
  if (plan.crc_model) run.crc_model = plan.crc_model;
  append(run.unchecked, plan.unchecked);
  append(run.notes, plan.notes);
}

int run_check(const CheckOptions& options) { return examine_all(options, check_target); }

void list_suites(const std::string& core) {
  for (const Family& family : families()) {
    if (!core.empty() && &family != &family_named(core)) continue;
    std::cout << fmt::format("{}: {}\n", family.name, family.summary);
    for (const Suite& suite : family.built_in ? family.plan({}).suites : std::vector<Suite>()) {
      std::uint64_t frames = 0;
      for (const Part& part : suite.parts) frames += part.frames;
      std::cout << fmt::format("  {:<11} {:>11} frames  {}\n", suite.name, grouped(frames),
                               suite.summary);
    }
  }
  if (!core.empty() && core != "crc") return;
  std::cout << "CRC models, for --model:\n";
  for (const auto& [name, model, check, aliases] : crc::catalogue()) {
    const CrcCard card{.module = {},
                       .width = model.width,
                       .poly = model.poly,
                       .init = model.init,
                       .xorout = model.xorout,
                       .refin = model.refin,
                       .refout = model.refout};
    std::cout << fmt::format("  {:<17} {} check={}{}{}\n", name, card.parameters(),
                             hex(check, model.width), *aliases == '\0' ? "" : "  also ", aliases);
  }
}

}  // namespace eccsim
