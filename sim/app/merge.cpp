#include <iostream>

#include "app/commands.hpp"
#include "app/terminal.hpp"
#include "report/proof_text.hpp"
#include "report/text.hpp"
#include "report/upset_text.hpp"
#include "result/json.hpp"
#include "result/merge.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"

namespace eccsim {
namespace {

// `first` is the file that it must agree with, or empty.
void add_runs(Sweep sweep, const fs::path& file, const fs::path& first,
              std::vector<std::vector<ShardFile>>& by_run) {
  if (!sweep.error.empty()) throw Error("its sweep did not finish: {}", sweep.error);
  if (first.empty()) by_run.resize(sweep.runs.size());
  if (by_run.size() != sweep.runs.size())
    throw Error("it is from another sweep than {}", first.string());
  for (std::size_t i = 0; i < by_run.size(); ++i)
    by_run[i].push_back({file.string(), std::move(sweep.runs[i])});
}

void print_table(const RunResult& run) {
  if (run.upsets) {
    for (const ModuleUpsets& module : run.upsets->modules)
      std::cout << module_text(module, use_colour());
  } else if (run.proof) {
    std::cout << claims_header();
    for (const Claim& claim : run.proof->claims) std::cout << claim_row(claim, use_colour());
  } else {
    std::cout << fmt::format("seed {}\n{}", run.seed, table_header());
    for (const SuiteResult& suite : run.suites) std::cout << table_row(suite, use_colour());
  }
}

}  // namespace

int run_merge(const MergeOptions& options) {
  constexpr std::uint64_t kResultLimit = 64 * kMebibyte;
  const std::vector<fs::path> files(options.files.begin(), options.files.end());
  const ReportPaths& reports = options.reports;
  check_outputs(reports.all(), files);
  discard_reports(reports.all());
  std::vector<std::vector<ShardFile>> by_run;
  std::vector<std::pair<std::string, Scan>> scans;
  bool swept = false;
  for (const fs::path& file : files) {
    throw_if_interrupted();
    const std::string text = read_text(file, kResultLimit);
    try {
      auto result = result_from_json(text, card_readers());
      if (std::holds_alternative<Scan>(result) ? !by_run.empty() : !scans.empty())
        throw Error("it is from another command than {}", files[0].string());
      if (Scan* scan = std::get_if<Scan>(&result)) {
        scans.emplace_back(file.string(), std::move(*scan));
        continue;
      }
      swept = std::holds_alternative<Sweep>(result);
      add_runs(swept ? std::get<Sweep>(std::move(result))
                     : Sweep{{std::get<RunResult>(std::move(result))}, ""},
               file, &file == files.data() ? fs::path() : files[0], by_run);
    } catch (const Error& error) {
      throw Error("{}: {}", file.string(), error.what());
    }
  }
  if (options.require_safe && (by_run.empty() || !by_run[0][0].run.upsets))
    throw Error("--require-safe goes with the results of upset");
  if (!scans.empty()) {
    Scan scan = merge_scans(std::move(scans));
    scan.require_complete = options.require_complete;
    return reports.publish(scan);
  }
  Sweep whole;
  std::size_t width = 0;
  for (std::vector<ShardFile>& shards : by_run) {
    RunResult& run = whole.runs.emplace_back(merge_shards(std::move(shards)));
    conclude(run);
    if (options.require_safe && run.upsets) run.upsets->require_safe = true;
    if (options.require_complete) run.require_complete();
    width = std::max(width, run.label.size());
  }
  if (swept) {
    for (const RunResult& run : whole.runs) std::cout << sweep_row(run, width, use_colour());
    return reports.publish(whole);
  }
  const RunResult& run = whole.runs.at(0);
  print_table(run);
  return reports.publish(run);
}

}  // namespace eccsim
