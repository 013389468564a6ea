#include "app/merge.hpp"

#include "commands.hpp"

namespace eccsim::cli {

void add_merge(CLI::App& app, Invocation& invocation) {
  CLI::App& command = *app.add_subcommand("merge", "Join the results of --shard into one verdict");
  const auto files = std::make_shared<std::vector<std::string>>();
  const auto reports = std::make_shared<ReportPaths>();
  command.add_option("shard", *files, "The --json file of every shard")
      ->type_name("FILE")
      ->required();
  const auto demands = std::make_shared<Demands>();
  command.add_flag("--require-complete", demands->complete,
                   "Exit with 2 if a pass is sampled or partial");
  add_require_safe(command, demands->safe);
  add_reports(command, *reports);
  command.footer("Example:\n  eccsim merge shard-*.json --json result.json");
  command.callback([files, reports, demands, &invocation] {
    invocation.exit_code = run_merge({files->begin(), files->end()}, *reports, *demands);
  });
}

}  // namespace eccsim::cli
