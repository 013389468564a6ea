#include "app/merge.hpp"

#include <iostream>

#include "app/terminal.hpp"
#include "report/text.hpp"
#include "result/json.hpp"
#include "result/merge.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"

namespace eccsim {

int run_merge(const std::vector<fs::path>& files, const ReportPaths& reports,
              bool require_complete) {
  constexpr std::uint64_t kResultLimit = 64 * kMebibyte;
  check_outputs(reports.all(), files);
  std::vector<ShardFile> shards;
  for (const fs::path& file : files) {
    throw_if_interrupted();
    const std::string text = read_text(file, kResultLimit);
    try {
      shards.push_back({file.string(), run_from_json(text)});
    } catch (const Error& error) {
      throw Error("{}: {}", file.string(), error.what());
    }
  }
  RunResult run = merge_shards(std::move(shards));
  conclude(run);
  std::cout << "seed " << run.seed << '\n' << table_header();
  for (const SuiteResult& suite : run.suites) std::cout << table_row(suite, use_colour());
  if (require_complete) run.require_complete();
  return reports.publish(run);
}

}  // namespace eccsim
