// What `check`, `prove` and `upset` share: one design or a sweep, and reports that are written
// whatever happens.
#include <iostream>
#include <sstream>
#include <utility>

#include "app/check.hpp"
#include "app/finding.hpp"
#include "app/terminal.hpp"
#include "report/html.hpp"
#include "report/junit.hpp"
#include "report/scan_text.hpp"
#include "report/text.hpp"
#include "result/json.hpp"
#include "support/encoding.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

// Shards may be merged only if they agree on all of these.
std::map<std::string, std::string> settings_of(const CheckOptions& options) {
  const auto text = [](const auto& value) { return value ? fmt::format("{}", *value) : "default"; };
  return {{"frames", text(options.settings.frames)},
          {"frame", text(options.settings.frame)},
          {"max_flips", text(options.max_flips)},
          {"strict", fmt::format("{}", options.target.strict || !options.target.user_rtl())},
          {"fail_fast", fmt::format("{}", options.settings.fail_fast)}};
}

std::vector<fs::path> outputs_of(const CheckOptions& options) {
  std::vector<fs::path> outputs = options.reports.all();
  outputs.insert(outputs.end(),
                 {options.settings.vcd, options.save_code, options.target.save_binding});
  return outputs;
}

// One for each design if `all`, and for each value of the parameters. Empty if that is no sweep.
std::vector<Variant> variants_of(const TargetOptions& options, bool all) {
  std::vector<Variant> variants = {{"", options}};
  variants[0].target.rtl.parameters.clear();
  bool sweeps = all;
  if (all) variants = each_design(variants[0].target, options.rtl.parameters);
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

Sweep examine_each(const CheckOptions& options, const std::vector<Variant>& variants,
                   const Examine& examine) {
  std::size_t width = 0;
  for (const Variant& variant : variants) width = std::max(width, variant.label.size());
  Sweep sweep;
  for (const auto& [label, target] : variants) {
    CheckOptions one = options;
    one.target = target;
    one.settings.out /=
        rtl::marked(replace_all(replace_all(replace_all(label, " -> ", "-"), "=", "-"), " ", "_"));
    one.target.out = one.settings.out;
    std::ostringstream unseen;
    sweep.runs.push_back(examine_one(one, examine, unseen));
    sweep.runs.back().label = label;
    std::cout << sweep_row(sweep.runs.back(), width, use_colour()) << std::flush;
    if (interrupted()) sweep.error = "interrupted";
    if (options.settings.fail_fast && sweep.verdict() == Verdict::fail &&
        sweep.runs.size() < variants.size())
      sweep.error = "--fail-fast left out the other runs";
    if (!sweep.error.empty()) break;
  }
  return sweep;
}

// If `run` failed, adds a note for each lint warning that may be the cause.
void note_suspect_warnings(const std::vector<std::string>& warnings, RunResult& run) {
  // The likeliest first. WIDTH also stands for WIDTHTRUNC and its kin.
  constexpr std::array kSuspects = {"SELRANGE",       "MULTIDRIVEN",  "LATCH",      "UNDRIVEN",
                                    "IMPLICIT",       "ALWCOMBORDER", "BLKANDNBLK", "COMBDLY",
                                    "CASEINCOMPLETE", "CASEOVERLAP",  "WIDTH",      "CMPCONST",
                                    "UNSIGNED"};
  constexpr std::size_t kMostSuspects = 5;
  if (run.verdict() != Verdict::fail) return;
  std::size_t shown = 0;
  for (const char* kind : kSuspects) {
    for (const std::string& warning : warnings) {
      if (warning.starts_with(std::string("%Warning-") + kind) && ++shown <= kMostSuspects)
        run.notes.push_back("this lint warning may be the cause: " + abridged(warning));
    }
  }
}

// An old Verilator simulates some designs wrongly. That may have misled the learning too, so the
// newer one starts afresh.
RunResult second_opinion(CheckOptions options, const Examine& examine, std::ostream& log,
                         const rtl::Verilator& newer, RunResult failed) {
  options.target.rtl.verilator = newer;
  std::ostringstream its_log;
  RunResult again = examine_one(options, examine, its_log);
  if (again.verdict() == Verdict::fail) {
    failed.notes.push_back(fmt::format("it fails under Verilator {} too", newer.version));
  } else if (again.suites.empty() && (!again.proof || again.proof->claims.empty())) {
    failed.notes.push_back(fmt::format("Verilator {} gives no second opinion: {}", newer.version,
                                       split(again.error, '\n')[0]));
  } else {
    again.notes.push_back(fmt::format(
        "it fails under Verilator {}, but not under {}; this result is that of the newer",
        failed.tools["verilator"], newer.version));
    log << "\nagain, under Verilator " << newer.version << ":\n" << its_log.str();
    return again;
  }
  return failed;
}

template <class Result>
void write_reports(const ReportPaths& paths, const Result& result) {
  if (!paths.json.empty()) write_file(paths.json, to_json(result));
  if (!paths.junit.empty()) write_file(paths.junit, to_junit(result));
  if (!paths.html.empty()) write_file(paths.html, to_html(result));
}

}  // namespace

int ReportPaths::publish(const RunResult& run) const {
  write_reports(*this, run);
  if (run.suites.empty() && (!run.proof || run.proof->claims.empty())) {
    std::cerr << "eccsim: " << printable(run.error) << '\n';
  } else {
    std::cout << closing_text(run, use_colour());
  }
  return exit_code(run.verdict());
}

int ReportPaths::publish(const Sweep& sweep) const {
  write_reports(*this, sweep);
  std::cout << closing_text(sweep, use_colour());
  return exit_code(sweep.verdict());
}

int ReportPaths::publish(const Scan& scan) const {
  write_reports(*this, scan);
  std::cout << scan_text(scan, use_colour(), verbose);
  return exit_code(scan.verdict());
}

RunResult blank_run(const CheckOptions& options) {
  RunResult run;
  run.seed = options.settings.seed;
  run.design = options.target.name();
  run.tools = tool_versions();
  run.settings = settings_of(options);
  run.shard = options.settings.shard;
  for (const auto& [key, reader] : card_readers()) run.cards.push_back({key});
  if (options.proves) run.proof.emplace();
  if (options.upsets) run.upsets = {{}, options.require_safe};
  return run;
}

RunResult examine_one(const CheckOptions& options, const Examine& examine, std::ostream& log) {
  RunResult run = blank_run(options);
  const auto noting_errors = [&](auto step) {
    try {
      step();
    } catch (const std::exception& thrown) {
      run.error = thrown.what();
    }
  };
  std::optional<Target> target;
  TargetOptions given = options.target;
  given.time = options.settings.time.value_or(Seconds{0});
  given.from_instances = !options.all && options.vectors.empty();
  noting_errors([&] { target.emplace(std::move(given)); });
  if (!target) return run;
  check_outputs(outputs_of(options), target->inputs());
  noting_errors([&] {
    target->build(log);
    target->describe(run);
    examine(options, *target, run, log);
  });
  note_suspect_warnings(target->warnings(), run);
  run.design_output = target->reworded(run.design_output);
  for (SuiteResult& suite : run.suites) {
    for (PartResult& part : suite.parts) {
      if (part.first_failure)
        part.first_failure->message = target->reworded(part.first_failure->message);
    }
  }
  if (options.require_complete) run.require_complete();
  if (run.verdict() == Verdict::fail && !interrupted()) {
    if (const auto newer = target->newer_verilator())
      return second_opinion(options, examine, log, *newer, run);
  }
  return run;
}

int examine_all(const CheckOptions& options, const Examine& examine) {
  std::vector<fs::path> inputs(options.target.rtl.paths.begin(), options.target.rtl.paths.end());
  for (const fs::path& file : options.target.files()) inputs.push_back(file);
  inputs.push_back(options.vectors);
  check_outputs(outputs_of(options), inputs);
  discard_reports(options.reports.all());
  std::vector<Variant> variants;
  try {
    variants = variants_of(options.target, options.all);
    const bool for_one = !options.settings.vcd.empty() || !options.save_code.empty() ||
                         !options.target.save_binding.empty() || options.settings.frame;
    if (!variants.empty() && for_one)
      throw Error(
          "--vcd, --frame, --save-code and --save-binding are for one design, not for a sweep");
  } catch (const std::exception& error) {
    RunResult run = blank_run(options);
    run.error = error.what();
    return options.reports.publish(run);
  }
  if (!variants.empty()) return options.reports.publish(examine_each(options, variants, examine));
  CheckOptions one = options;
  one.target.out = options.settings.out;
  return options.reports.publish(examine_one(one, examine, std::cout));
}

}  // namespace eccsim
